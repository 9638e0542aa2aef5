package dev.wabi.naming.jvm;

import java.util.Hashtable;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import javax.naming.Context;
import javax.naming.NamingException;
import javax.naming.NoInitialContextException;
import javax.naming.Reference;
import javax.naming.StringRefAddr;
import javax.naming.spi.InitialContextFactory;
import javax.naming.spi.NamingManager;
import org.jspecify.annotations.Nullable;

/** Opens the provider that an environment names, which the JDK no longer does once its hook is set. */
final class Providers {
    private static final String LDAP = "com.sun.jndi.ldap.LdapCtxFactory";

    private Providers() {}

    /** Null if the environment names none. */
    static @Nullable Context chosenBy(Hashtable<?, ?> environment) throws NamingException {
        if (!(environment.get(Context.INITIAL_CONTEXT_FACTORY) instanceof String name)) {
            return null;
        }
        Optional<ServiceLoader.Provider<InitialContextFactory>> ofJdk =
                ServiceLoader.load(ModuleLayer.boot(), InitialContextFactory.class).stream()
                        .filter(provider -> provider.type().getName().equals(name))
                        .findFirst();
        if (ofJdk.isPresent()) {
            return ofJdk.get().get().getInitialContext(environment);
        }
        return name.equals(LDAP) ? ldap(environment) : instantiate(name).getInitialContext(environment);
    }

    private static InitialContextFactory instantiate(String name) throws NamingException {
        ClassLoader loader = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader());
        try {
            return Class.forName(name, true, loader)
                    .asSubclass(InitialContextFactory.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | ClassCastException failure) {
            throw cannotInstantiate(name, failure);
        }
    }

    /** Java 17 neither exports this factory nor offers it as a service, but will use it to resolve a reference. */
    private static Context ldap(Hashtable<?, ?> environment) throws NamingException {
        Reference reference = new Reference(Context.class.getName(), LDAP, null);
        Object urls = environment.get(Context.PROVIDER_URL);
        for (String url : (urls == null ? "ldap://localhost:389" : urls.toString())
                .strip()
                .split(" +", -1)) {
            reference.add(new StringRefAddr("URL", url));
        }
        Thread thread = Thread.currentThread();
        ClassLoader caller = thread.getContextClassLoader();
        try {
            // JNDI finds the factory, and also an app's socket factory, through this loader.
            thread.setContextClassLoader(seesLdap(caller) ? caller : ClassLoader.getPlatformClassLoader());
            return (Context) NamingManager.getObjectInstance(reference, null, null, environment);
        } catch (NamingException failure) {
            throw failure;
        } catch (Exception failure) {
            throw cannotInstantiate(LDAP, failure);
        } finally {
            thread.setContextClassLoader(caller);
        }
    }

    private static boolean seesLdap(@Nullable ClassLoader loader) {
        try {
            Class.forName(LDAP, false, loader);
            return true;
        } catch (ClassNotFoundException hidden) {
            return false;
        }
    }

    private static NamingException cannotInstantiate(String name, Exception cause) {
        NamingException failure = new NoInitialContextException("Cannot instantiate class: " + name);
        failure.setRootCause(cause);
        return failure;
    }
}
