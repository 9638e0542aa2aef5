package dev.wabi.naming.resource;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.descriptor.NamingConfig.ResourceDefinition;
import dev.wabi.naming.datasource.AppDataSource;
import dev.wabi.naming.datasource.Drivers;
import java.lang.reflect.InvocationTargetException;
import java.util.Hashtable;
import javax.naming.CompositeName;
import javax.naming.Context;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.naming.Reference;
import javax.naming.StringRefAddr;
import javax.naming.spi.ObjectFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A resource of context.xml. It is made at its first lookup, and closed with its app. */
public final class DefinedResource {
    private static final Logger LOG = LoggerFactory.getLogger(DefinedResource.class);

    private final ResourceDefinition definition;
    private final ClassLoader app;
    private final Drivers drivers;
    private volatile @Nullable Object shared;
    private volatile boolean closed;

    public DefinedResource(ResourceDefinition definition, ClassLoader app, Drivers drivers) {
        this.definition = definition;
        this.app = app;
        this.drivers = drivers;
    }

    public Object get() throws NamingException {
        // A pool for each lookup would never be closed.
        if (!definition.shared() && definition.kind() != ResourceDefinition.Kind.POOL) {
            return make();
        }
        Object known = shared;
        return known != null ? known : makeShared();
    }

    /** It takes no lock, as a factory that hangs must not hold up the stop. */
    public void close() {
        closed = true;
        Object made = shared;
        if (made != null) {
            close(made);
        }
    }

    private synchronized Object makeShared() throws NamingException {
        Object made = shared;
        if (made == null) {
            made = make();
            shared = made;
            if (closed) {
                close(made);
            }
        }
        return made;
    }

    private Object make() throws NamingException {
        try {
            return switch (definition.kind()) {
                case POOL -> new AppDataSource(definition, app, drivers);
                case BEAN -> Beans.make(definition.type(), definition.properties(), app);
                case MAIL_SESSION -> MailSessions.make(definition.properties(), app);
                case FACTORY -> fromFactory(requireNonNull(definition.factory()));
            };
        } catch (Exception | LinkageError thrown) {
            Throwable cause = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
            NamingException failure = new NamingException("Cannot make " + definition);
            failure.setRootCause(cause);
            throw failure;
        }
    }

    /** As on Tomcat, the factory is given the last part of the name, and the context that holds it. */
    @SuppressWarnings({"BanJNDI", "JdkObsolete"}) // The class is the app's own choice, and JNDI asks for a Hashtable.
    private Object fromFactory(String className) throws Exception {
        Reference reference = new Reference(definition.type(), className, null);
        definition.properties().forEach((key, value) -> reference.add(new StringRefAddr(key, value)));
        int slash = definition.name().lastIndexOf('/') + 1;
        Context parent =
                InitialContext.doLookup("java:comp/env/" + definition.name().substring(0, slash));
        Object made = Class.forName(className, true, app)
                .asSubclass(ObjectFactory.class)
                .getConstructor()
                .newInstance()
                .getObjectInstance(
                        reference,
                        new CompositeName().add(definition.name().substring(slash)),
                        parent,
                        new Hashtable<>());
        if (made == null) {
            throw new NamingException(className + " made nothing of it");
        }
        return made;
    }

    private void close(Object made) {
        String method = definition.closeMethod();
        try {
            if (made instanceof AppDataSource pool) {
                pool.close();
            } else if (method != null && !method.isEmpty()) {
                made.getClass().getMethod(method).invoke(made);
            } else if (method == null && made instanceof AutoCloseable closeable) {
                closeable.close();
            }
        } catch (Exception | LinkageError failure) {
            LOG.warn("Cannot close {}", definition, failure);
        }
    }
}
