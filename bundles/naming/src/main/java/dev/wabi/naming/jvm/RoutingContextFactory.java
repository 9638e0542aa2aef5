package dev.wabi.naming.jvm;

import java.lang.reflect.Proxy;
import java.util.Hashtable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicReference;
import javax.naming.Context;
import javax.naming.NamingException;
import javax.naming.ldap.LdapContext;
import javax.naming.spi.InitialContextFactory;
import javax.naming.spi.InitialContextFactoryBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Makes every InitialContext of the JVM. JNDI's other ways in load a class through the app's loader, which sees none of
 * Wabi's. This class, {@link RoutedContext} and {@link Providers} run in a loader of their own: they may use only each
 * other and the JDK, and have no nested classes.
 */
public final class RoutingContextFactory implements InitialContextFactoryBuilder, InitialContextFactory {
    /** The key of an AtomicReference in an environment, which is given the table of apps. */
    static final String TABLE_REQUEST = "dev.wabi.naming.table.1";

    private final ConcurrentMap<ClassLoader, Context> apps = new ConcurrentHashMap<>();

    @Override
    public InitialContextFactory createInitialContextFactory(@Nullable Hashtable<?, ?> environment) {
        return this;
    }

    @Override
    @SuppressWarnings("unchecked") // JNDI declares environments with wildcards, and writes to them all the same.
    public Context getInitialContext(@Nullable Hashtable<?, ?> given) throws NamingException {
        Hashtable<Object, Object> environment = given == null ? new Hashtable<>() : (Hashtable<Object, Object>) given;
        if (environment.get(TABLE_REQUEST) instanceof AtomicReference<?> answer) {
            ((AtomicReference<Object>) answer).set(apps);
        }
        // InitialDirContext and InitialLdapContext cast what they get.
        return (Context) Proxy.newProxyInstance(
                RoutingContextFactory.class.getClassLoader(),
                new Class<?>[] {LdapContext.class},
                new RoutedContext(apps, environment, Providers.chosenBy(environment)));
    }
}
