package dev.wabi.naming.jvm;

import java.io.IOException;
import java.io.InputStream;
import java.util.Hashtable;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicReference;
import javax.naming.Context;
import javax.naming.NamingException;
import javax.naming.spi.InitialContextFactoryBuilder;
import javax.naming.spi.NamingManager;

/** Installs the {@link RoutingContextFactory}, or finds the one that an earlier life of this bundle installed. */
public final class JndiHook {
    private JndiHook() {}

    /**
     * The JVM's one table of apps' initial contexts, by class loader.
     *
     * @throws NamingException if other software has taken the JVM's hook
     */
    public static synchronized ConcurrentMap<ClassLoader, Context> table() throws NamingException {
        if (!NamingManager.hasInitialContextFactoryBuilder()) {
            install();
        }
        AtomicReference<ConcurrentMap<ClassLoader, Context>> answer = new AtomicReference<>();
        NamingException taken =
                new NamingException("other software in this JVM has set JNDI's InitialContextFactoryBuilder");
        try {
            NamingManager.getInitialContext(new Hashtable<>(Map.of(RoutingContextFactory.TABLE_REQUEST, answer)));
        } catch (NamingException | RuntimeException foreign) {
            taken.setRootCause(foreign);
        }
        ConcurrentMap<ClassLoader, Context> table = answer.get();
        if (table == null) {
            throw taken;
        }
        return table;
    }

    private static void install() throws NamingException {
        try {
            StandaloneLoader loader = new StandaloneLoader();
            loader.copy(Providers.class);
            loader.copy(RoutedContext.class);
            NamingManager.setInitialContextFactoryBuilder(loader.copy(RoutingContextFactory.class)
                    .asSubclass(InitialContextFactoryBuilder.class)
                    .getConstructor()
                    .newInstance());
        } catch (IOException | ReflectiveOperationException broken) {
            throw new LinkageError("The naming bundle is damaged", broken);
        }
    }

    /** A bundle's own loader stops working when the bundle is refreshed, even for classes of the JDK. */
    private static final class StandaloneLoader extends ClassLoader {
        StandaloneLoader() {
            super("wabi-jndi", getPlatformClassLoader());
        }

        Class<?> copy(Class<?> original) throws IOException {
            try (InputStream in = original.getResourceAsStream(original.getSimpleName() + ".class")) {
                byte[] code = in.readAllBytes();
                return defineClass(original.getName(), code, 0, code.length);
            }
        }
    }
}
