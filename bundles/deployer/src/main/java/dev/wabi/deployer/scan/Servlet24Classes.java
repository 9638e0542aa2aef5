package dev.wabi.deployer.scan;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The API of Servlet 2.4, from a copy in this bundle. On Servlet 4.0, it lets a check tell what an app can do without. */
final class Servlet24Classes extends ClassLoader {
    static final ClassLoader LOADER = new Servlet24Classes();

    private final Map<String, byte[]> files = new HashMap<>();

    private Servlet24Classes() {
        super(getPlatformClassLoader());
        try (ZipInputStream jar =
                new ZipInputStream(requireNonNull(Servlet24Classes.class.getResourceAsStream("servlet-api-2.4.zip")))) {
            for (ZipEntry entry = jar.getNextEntry(); entry != null; entry = jar.getNextEntry()) {
                files.put(entry.getName(), jar.readAllBytes());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] bytes = files.get(name.replace('.', '/') + ".class");
        if (bytes == null) {
            throw new ClassNotFoundException(name);
        }
        return defineClass(name, bytes, 0, bytes.length);
    }
}
