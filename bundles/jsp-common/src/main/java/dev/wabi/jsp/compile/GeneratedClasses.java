package dev.wabi.jsp.compile;

import dev.wabi.jsp.ecj.SourceCompiler;
import dev.wabi.jsp.ecj.SourceCompiler.CompileError;
import dev.wabi.jsp.ecj.SourceCompiler.CompilerOutput;
import dev.wabi.jsp.ecj.SourceCompiler.JavaSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The classes of a page and its tag files during one translation. Each is used only if its stamp proves that its sources
 * are unchanged and that all its class files, and those of its tag files, are whole.
 */
public final class GeneratedClasses {
    private static final String OUTPUT = "output:";

    /** The classes being generated; each waits for the one before it. */
    private final Deque<String> inProgress = new ArrayDeque<>();

    private final Set<String> madeAgainstPrototype = new HashSet<>();
    private final Map<String, Set<String>> written = new HashMap<>();
    private final Map<String, Map<String, String>> current = new HashMap<>();
    private final Map<String, byte[]> verified = new HashMap<>();
    private final Path folder;
    private final Sources sources;
    private final SourceCompiler compiler;
    private final JspOptions options;

    /** An engine's work on one page or tag file, which ends in {@link #compile}. */
    public interface Generation {
        void run() throws Exception;
    }

    /** Adds the lines of the page to the class files that {@link #compile} has written. */
    public interface SourceMapInstaller {
        void install() throws IOException;
    }

    GeneratedClasses(Path folder, Sources sources, SourceCompiler compiler, JspOptions options) {
        this.folder = folder;
        this.sources = sources;
        this.compiler = compiler;
        this.options = options;
    }

    public Path folder() {
        return folder;
    }

    /** If it is, its sources count for the classes that wait for it. */
    public boolean isCurrent(String className) {
        try {
            Map<String, String> stamp = current.get(className);
            if (stamp == null) {
                stamp = StampFile.read(file(className, ".stamp")).orElse(Map.of());
                if (!stamp.containsKey(OUTPUT + className) || !matches(stamp)) {
                    return false;
                }
                current.put(className, stamp);
            }
            stamp.forEach(sources::note);
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean matches(Map<String, String> stamp) throws IOException {
        for (Map.Entry<String, String> entry : stamp.entrySet()) {
            String key = entry.getKey();
            String checksum = key.startsWith(OUTPUT) ? keep(key.substring(OUTPUT.length())) : sources.checksumOf(key);
            if (!checksum.equals(entry.getValue())) {
                return false;
            }
        }
        return true;
    }

    /**
     * Runs a generation, and stamps its class with all that was read meanwhile.
     *
     * @param prototype whether this is the stand-in for a tag file that is in progress and is needed again. The tag
     *     files in between get no stamp, since it would lack the sources and classes of this one
     * @param library the URI of a packaged tag file's library. Jasper reads such a file straight from its jar, which
     *     the library's checksum stands for
     */
    public void generate(String className, boolean prototype, @Nullable String library, Generation generation)
            throws Exception {
        if (prototype) {
            inProgress.stream().takeWhile(name -> !name.equals(className)).forEach(madeAgainstPrototype::add);
            generation.run();
            return;
        }
        Files.deleteIfExists(file(className, ".stamp"));
        Map<String, String> stamp = sources.begin();
        inProgress.push(className);
        try {
            if (library != null) {
                sources.tagLibrary(library);
            }
            generation.run();
            sources.rethrowFailure();
            for (String name : written.getOrDefault(className, Set.of())) {
                sources.note(OUTPUT + name, keep(name));
                if (!verified.containsKey(name)) {
                    throw new NoSuchFileException(file(name, ".class").toString());
                }
            }
        } finally {
            inProgress.pop();
            sources.end();
        }
        if (!madeAgainstPrototype.remove(className)) {
            StampFile.write(file(className, ".stamp"), stamp);
            current.put(className, stamp);
        }
    }

    /** Turns the Java source that the engine has written into class files, unless there are errors. */
    public List<CompileError> compile(String className) throws IOException {
        Path javaFile = file(className, ".java");
        String javaSource =
                new String(Files.readAllBytes(javaFile), options.values().getOrDefault("javaEncoding", "UTF-8"));
        if (!options.flag("keepgenerated", true)) {
            Files.delete(javaFile);
        }
        CompilerOutput output = compiler.compile(
                new JavaSource(className, javaSource, options.javaLevel(), options.flag("classdebuginfo", true)),
                name -> name.startsWith(PageLoader.GENERATED) ? read(name) : sources.readClass(name));
        if (output.errors().isEmpty()) {
            for (Map.Entry<String, byte[]> compiled : output.classes().entrySet()) {
                Files.write(file(compiled.getKey(), ".class"), compiled.getValue());
            }
            written.put(className, output.classes().keySet());
        }
        return output.errors();
    }

    /** The map serves debuggers alone, so a class with a constant that is newer than Jasper goes without. */
    public void addSourceMap(SourceMapInstaller installer) throws IOException {
        try {
            installer.install();
        } catch (IOException e) {
            if (!String.valueOf(e.getMessage()).matches("(?is)unexpected tag.*")) {
                throw e;
            }
        }
    }

    /** By name, the very bytes that were compared with a stamp or went into one. */
    Map<String, byte[]> verified() {
        return verified;
    }

    private String keep(String className) {
        return Sources.checksum(verified.compute(className, (name, earlier) -> read(name)));
    }

    private byte @Nullable [] read(String className) {
        try {
            Path file = file(className, ".class");
            return Files.isRegularFile(file) ? Files.readAllBytes(file) : null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path file(String className, String extension) {
        return folder.resolve(className.replace('.', '/') + extension);
    }
}
