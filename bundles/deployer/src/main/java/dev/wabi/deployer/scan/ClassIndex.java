package dev.wabi.deployer.scan;

import dev.wabi.deployer.archive.ClassPathEntry;
import dev.wabi.deployer.archive.JarResources;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** The classes on an app's class path, each read when it is first asked for. Names have slashes, as in class files. */
public final class ClassIndex implements Closeable {
    private static final String SUFFIX = ".class";

    /**
     * An entry of the class path.
     *
     * @param hasResources whether it has files in {@code META-INF/resources}
     */
    record Source(String name, ClassPathEntry entry, boolean isShared, boolean hasResources) {
        /** Whether it holds the app's own classes, and not a library's. */
        boolean isOwn() {
            return !isShared && !entry.isJar();
        }
    }

    private final List<Source> sources = new ArrayList<>();
    private final Map<String, Source> sourceOfClass = new LinkedHashMap<>();
    private final Map<String, Optional<ClassHeader>> headers = new HashMap<>();
    private final Set<String> faults = new LinkedHashSet<>();

    private final List<Dependency> dependencies;

    public ClassIndex(AppFiles app) {
        dependencies = app.dependencies();
        app.classPath().forEach(path -> add(app.nameOf(path), path, false));
        app.shared().forEach(path -> add(app.nameOf(path), path, true));
    }

    private void add(String name, Path path, boolean isShared) {
        try {
            ClassPathEntry entry = ClassPathEntry.open(path, false);
            List<String> files = entry.names();
            Source source = new Source(
                    name, entry, isShared, files.stream().anyMatch(file -> file.startsWith(JarResources.FOLDER)));
            sources.add(source);
            for (String file : files) {
                // The container's Servlet API wins over a copy.
                if (file.endsWith(SUFFIX) && !file.startsWith("META-INF/") && !PlatformTypes.isServletApi(file)) {
                    sourceOfClass.putIfAbsent(file.substring(0, file.length() - SUFFIX.length()), source);
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            faults.add("The library " + name + " cannot be read, and is left out: " + e.getMessage());
        }
    }

    List<Dependency> dependencies() {
        return dependencies;
    }

    List<Source> sources() {
        return sources;
    }

    /** In the order of the class path. Of two classes with one name only the first is known. */
    Map<String, Source> classes() {
        return sourceOfClass;
    }

    /** One sentence for each jar or class that could not be read so far. */
    List<String> faults() {
        return List.copyOf(faults);
    }

    public Optional<ClassHeader> header(String name) {
        return headers.computeIfAbsent(name, key -> read(name, ClassHeader::of));
    }

    /** The type and all that it inherits from, as far as the class path tells: superclasses first, nearest first. */
    public Set<String> lineage(String name) {
        Set<String> lineage = new LinkedHashSet<>();
        Deque<String> pending = new ArrayDeque<>(List.of(name));
        while (!pending.isEmpty()) {
            String next = pending.remove();
            List<String> supertypes = lineage.add(next)
                    ? header(next).map(ClassHeader::supertypes).orElse(List.of())
                    : List.of();
            if (!supertypes.isEmpty()) {
                pending.addFirst(supertypes.get(0));
                pending.addAll(supertypes.subList(1, supertypes.size()));
            }
        }
        return lineage;
    }

    /** Empty if there is no class that could be loaded under that name. */
    <T> Optional<T> read(String name, Function<ClassReader, T> parser) {
        Source source = sourceOfClass.get(name);
        try {
            ClassPathEntry.Bytes own = source == null ? null : source.entry().read(name + SUFFIX);
            return Optional.ofNullable(own != null ? own.content() : fromDependencies(name))
                    .map(ClassReader::new)
                    .filter(reader -> reader.getClassName().equals(name))
                    .map(parser);
        } catch (IOException | RuntimeException e) {
            faults.add(
                    (source == null ? "" : source.name() + ": ") + name + SUFFIX + " cannot be read as a class: " + e);
            return Optional.empty();
        }
    }

    private byte @Nullable [] fromDependencies(String name) throws IOException {
        if (name.startsWith("java/") || PlatformTypes.isServletApi(name)) {
            return null;
        }
        for (Dependency dependency : dependencies) {
            ClassLoader loader = dependency.wiring().getClassLoader();
            try (InputStream in = loader == null ? null : loader.getResourceAsStream(name + SUFFIX)) {
                if (in != null) {
                    return in.readAllBytes();
                }
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        for (Source source : sources) {
            source.entry().close();
        }
    }
}
