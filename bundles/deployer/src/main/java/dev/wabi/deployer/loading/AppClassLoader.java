package dev.wabi.deployer.loading;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleReference;

/** The class loader of one start of a WAR. */
class AppClassLoader extends LayeredClassLoader implements BundleReference, SystemClassUse {
    static {
        registerAsParallelCapable();
    }

    private final Bundle bundle;
    private final @Nullable ClassPathLoader liveResources;
    private final Set<String> askedFor = ConcurrentHashMap.newKeySet();
    private final JaxpFallbackLoader xmlFactories = new JaxpFallbackLoader(this);
    private volatile boolean askedForJdbc;

    /** @param liveResources for an exploded app, whose classes are a copy while its resources are read in place */
    AppClassLoader(
            String name,
            Bundle bundle,
            List<Path> classPath,
            List<Library> before,
            List<Library> after,
            ClassLoader parent,
            @Nullable ClassPathLoader liveResources) {
        super(name, classPath, before, after, parent);
        this.bundle = bundle;
        this.liveResources = liveResources;
    }

    @Override
    public Bundle getBundle() {
        return bundle;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith("java.sql.")) {
            askedForJdbc = true;
        } else if (NOTED.stream().anyMatch(name::startsWith)) {
            askedFor.add(name);
        }
        try {
            return super.loadClass(name, resolve);
        } catch (ClassNotFoundException e) {
            Class<?> standIn = xmlFactories.standInFor(name);
            if (standIn == null) {
                throw e;
            }
            return standIn;
        }
    }

    @Override
    public boolean hasAskedFor(String className) {
        return askedFor.contains(className);
    }

    /** The JVM asks a class's loader for the types that the class names, so no driver gets by unseen. */
    boolean mayHaveUsedJdbc() {
        return askedForJdbc;
    }

    @Override
    @Nullable
    URL ownResource(String name) {
        return (liveResources == null ? this : liveResources).findResource(name);
    }

    @Override
    List<URL> ownResources(String name) throws IOException {
        return Collections.list((liveResources == null ? this : liveResources).findResources(name));
    }

    @Override
    public void close() throws IOException {
        super.close();
        if (liveResources != null) {
            liveResources.close();
        }
    }
}
