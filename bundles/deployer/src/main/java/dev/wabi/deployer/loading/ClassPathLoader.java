package dev.wabi.deployer.loading;

import dev.wabi.deployer.archive.ClassPathEntry;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds classes and resources in folders and jars. It is a URLClassLoader, with {@code file:} and {@code jar:} URLs,
 * since class path scanners understand those. It searches by itself, since its superclass enforces seals, trusts a stale
 * jar index and drops a jar over one bad Class-Path entry, and Tomcat does none of that.
 */
class ClassPathLoader extends URLClassLoader {
    static {
        registerAsParallelCapable();
    }

    private static final Logger LOG = LoggerFactory.getLogger(ClassPathLoader.class);

    private final List<ClassPathEntry> entries = new CopyOnWriteArrayList<>();

    ClassPathLoader(String name, List<Path> classPath, @Nullable ClassLoader parent) {
        super(name, new URL[0], parent);
        classPath.forEach(this::append);
    }

    /** Does nothing if the class path has that entry. */
    final void append(Path path) {
        try {
            if (entries.stream().noneMatch(entry -> entry.path().equals(path))) {
                entries.add(ClassPathEntry.open(path, true));
            }
        } catch (IOException e) {
            LOG.debug("{} is left out; the scan of the app warns of it", path, e);
        }
    }

    /** Apps call it by reflection, to load their plugins. */
    @Override
    protected void addURL(URL url) {
        try {
            append(Path.of(url.toURI()));
        } catch (URISyntaxException | RuntimeException e) {
            LOG.warn("{} is not added to the class path of {}: it is no local file", url, getName());
        }
    }

    @Override
    public URL[] getURLs() {
        return entries.stream().map(ClassPathEntry::url).toArray(URL[]::new);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        String file = name.replace('.', '/') + ".class";
        try {
            for (ClassPathEntry entry : entries) {
                ClassPathEntry.Bytes bytes = entry.read(file);
                if (bytes != null) {
                    definePackageOf(name, entry);
                    return defineClass(
                            name,
                            bytes.content(),
                            0,
                            bytes.content().length,
                            new CodeSource(entry.url(), bytes.signers()));
                }
            }
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
        throw new ClassNotFoundException(name);
    }

    private void definePackageOf(String className, ClassPathEntry entry) {
        String name = className.substring(0, Math.max(className.lastIndexOf('.'), 0));
        Manifest manifest = name.isEmpty() || getDefinedPackage(name) != null ? null : entry.manifest();
        try {
            if (manifest != null) {
                definePackage(name, manifest, entry.url());
            }
        } catch (IllegalArgumentException e) {
            // Another thread was quicker.
        }
    }

    @Override
    public @Nullable URL findResource(String name) {
        return find(name).findFirst().orElse(null);
    }

    @Override
    public Enumeration<URL> findResources(String name) {
        return Collections.enumeration(find(name).toList());
    }

    private Stream<URL> find(String name) {
        return entries.stream().map(entry -> entry.find(name)).filter(Objects::nonNull);
    }

    @Override
    public void close() throws IOException {
        super.close();
        for (ClassPathEntry entry : entries) {
            entry.close();
        }
    }
}
