package dev.wabi.deployer.exclusive;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wabi.deployer.loading.PreparedApp;
import dev.wabi.deployer.loading.SystemClassUse;
import dev.wabi.deployer.support.Bundles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;

/** The classes of one version, and what they show of its doings. */
final class AppCode {
    private static final String CLASS = ".class";

    private final PreparedApp prepared;
    private final ClassLoader loader;
    private volatile ClassLoader contextLoader;
    private volatile boolean starting;
    private boolean locksFiles;

    /** @param loader defines its classes */
    AppCode(PreparedApp prepared, ClassLoader loader) {
        this.prepared = prepared;
        this.loader = loader;
        this.contextLoader = loader;
    }

    /** The classes of a true web bundle can see several starts. */
    void beginStart(ClassLoader appLoader) {
        contextLoader = appLoader;
        starting = true;
    }

    void endStart() {
        starting = false;
    }

    boolean isStarting() {
        return starting;
    }

    String contextPath() {
        return prepared.contextPath();
    }

    /** Its own, and that of its copy of the lib folder. */
    List<ClassLoader> loaders() {
        return Stream.of(loader, prepared.isTrueBundle() ? null : loader.getParent())
                .filter(each -> each != null && !each.equals(ClassLoader.getSystemClassLoader()))
                .toList();
    }

    boolean hasAskedFor(String jdkClass) {
        return (contextLoader instanceof SystemClassUse use && use.hasAskedFor(jdkClass))
                || loaders().stream().anyMatch(own -> JdkInternals.loadedClass(own, jdkClass) != null);
    }

    boolean hasDefined(String className) {
        Class<?> type = JdkInternals.loadedClass(loader, className);
        return type != null && owns(type.getClassLoader());
    }

    /** Also the loaders that it has made, such as those of its pages. */
    boolean owns(@Nullable ClassLoader other) {
        List<ClassLoader> own = loaders();
        return Stream.iterate(other, Objects::nonNull, ClassLoader::getParent)
                .anyMatch(each -> own.contains(each) || each.equals(contextLoader));
    }

    /** Whether the next version would use this file too, rather than one in its own folders or of a new name. */
    boolean isSharedFile(Path file) {
        Path temp = real(Path.of(System.getProperty("java.io.tmpdir")));
        Path actual = real(file);
        Path name = actual.startsWith(temp) ? temp.relativize(actual) : actual.getFileName();
        return !actual.startsWith(real(prepared.unpacked().files()))
                && !actual.startsWith(real(prepared.unpacked().work()))
                && !Resource.GENERATED.matcher(String.valueOf(name)).find();
    }

    /** The framework gives each bundle its own copy of such a library. */
    boolean declaresNativeCode() {
        return prepared.isTrueBundle()
                && Bundles.header(prepared.wiring().getBundle(), Constants.BUNDLE_NATIVECODE) != null;
    }

    /** Most apps use file channels. Only a class that takes a lock names FileLock, which it need never load. */
    boolean locksFiles() {
        locksFiles = locksFiles
                || hasAskedFor("java.nio.channels.FileLock")
                || prepared.classPath().stream().anyMatch(entry -> namesFileLock(entry, this::isLoaded))
                || namesFileLock(prepared.unpacked().work(), compiledPage -> true);
        return locksFiles;
    }

    private boolean isLoaded(String file) {
        return hasDefined(file.substring(0, file.length() - CLASS.length()).replace('/', '.'));
    }

    private static boolean namesFileLock(Path entry, Predicate<String> chosen) {
        Predicate<String> isChosenClass = name -> name.endsWith(CLASS) && chosen.test(name);
        try {
            if (Files.isDirectory(entry)) {
                try (Stream<Path> files = Files.walk(entry)) {
                    for (Path file : files.toList()) {
                        if (isChosenClass.test(entry.relativize(file).toString())
                                && namesFileLock(Files.newInputStream(file))) {
                            return true;
                        }
                    }
                }
            } else if (Files.exists(entry)) {
                try (ZipFile jar = new ZipFile(entry.toFile())) {
                    for (ZipEntry file : Collections.list(jar.entries())) {
                        if (isChosenClass.test(file.getName()) && namesFileLock(jar.getInputStream(file))) {
                            return true;
                        }
                    }
                }
            }
            return false;
        } catch (IOException | UncheckedIOException unreadable) {
            // In doubt, stopping first is the safe way.
            return true;
        }
    }

    private static boolean namesFileLock(InputStream classFile) throws IOException {
        try (classFile) {
            return new String(classFile.readAllBytes(), ISO_8859_1).contains(")Ljava/nio/channels/FileLock;");
        }
    }

    private static Path real(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException gone) {
            return file.toAbsolutePath().normalize();
        }
    }
}
