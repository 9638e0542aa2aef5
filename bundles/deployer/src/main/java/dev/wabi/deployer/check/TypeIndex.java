package dev.wabi.deployer.check;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.servlet.Servlet;

/** The supertypes of each class of an app. Names are those of class files, with slashes. */
final class TypeIndex {
    private final Map<String, List<String>> supertypes = new HashMap<>();

    private TypeIndex() {}

    static TypeIndex of(ClassPath classPath, Report report) throws IOException {
        TypeIndex index = new TypeIndex();
        List<String> faults = classPath.visit((entry, type) -> index.supertypes.putIfAbsent(
                type.getClassName(),
                Stream.concat(Stream.ofNullable(type.getSuperName()), Stream.of(type.getInterfaces()))
                        .toList()));
        faults.forEach(fault -> report.addForClass(false, fault));
        return index;
    }

    Set<String> names() {
        return supertypes.keySet();
    }

    /** The type and all that it inherits from, as far as the app's own classes tell. */
    Set<String> lineage(String name) {
        Set<String> lineage = new LinkedHashSet<>();
        Deque<String> pending = new ArrayDeque<>(List.of(name));
        while (!pending.isEmpty()) {
            String next = pending.remove();
            if (lineage.add(next)) {
                pending.addAll(supertypes.getOrDefault(next, List.of()));
            }
        }
        return lineage;
    }

    /** A class of the JDK or the Servlet API, which is loaded but not initialised. */
    static Optional<Class<?>> ofPlatform(String name) {
        ClassLoader loader =
                ServletApi.covers(name) ? Servlet.class.getClassLoader() : ClassLoader.getPlatformClassLoader();
        try {
            return Optional.of(Class.forName(name.replace('/', '.'), false, loader));
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }
}
