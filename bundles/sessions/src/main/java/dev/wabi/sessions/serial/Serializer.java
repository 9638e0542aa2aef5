package dev.wabi.sessions.serial;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Java serialisation with one app's classes. However an app's class fails, the caller gets an IOException. */
public final class Serializer {
    private final ClassLoader loader;
    private final ClassOrigins origins;

    public Serializer(ClassLoader loader, ClassOrigins origins) {
        this.loader = loader;
        this.origins = origins;
    }

    /** @param visitor sees each object that is written */
    public void write(Object value, OutputStream target, Consumer<Object> visitor) throws IOException {
        try (ObjectOutputStream out = new Output(target, visitor)) {
            out.writeObject(value);
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            throw new Failure(e);
        }
    }

    /** @param filter applies on top of the JVM's own */
    public Object read(InputStream source, @Nullable ObjectInputFilter filter) throws IOException {
        try (ObjectInputStream in = new Input(source)) {
            if (filter != null) {
                in.setObjectInputFilter(ObjectInputFilter.merge(filter, in.getObjectInputFilter()));
            }
            return Objects.requireNonNull(in.readObject(), "the value was read as null");
        } catch (ClassNotFoundException | RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            throw new Failure(e);
        }
    }

    /** Whether a value is known never to change in place, so that neither its identity nor a second look matters. */
    public static boolean isImmutable(Object value) {
        return value instanceof String
                || value instanceof Integer
                || value instanceof Long
                || value instanceof Boolean
                || value instanceof Double
                || value instanceof Enum;
    }

    /** Reads as its cause does. */
    private static final class Failure extends IOException {
        private static final long serialVersionUID = 1L;

        Failure(Throwable cause) {
            super(cause);
        }

        @Override
        @SuppressWarnings("OverrideThrowableToString")
        public String toString() {
            return String.valueOf(getCause());
        }
    }

    private final class Output extends ObjectOutputStream {
        private final Consumer<Object> visitor;

        Output(OutputStream target, Consumer<Object> visitor) throws IOException {
            super(target);
            this.visitor = visitor;
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object object) {
            visitor.accept(object);
            return object;
        }

        @Override
        protected void annotateClass(Class<?> type) throws IOException {
            writeUTF(type.getClassLoader() == loader ? "" : origins.originOf(type));
        }
    }

    private final class Input extends ObjectInputStream {
        Input(InputStream source) throws IOException {
            super(source);
        }

        @Override
        protected Class<?> resolveClass(ObjectStreamClass description) throws IOException, ClassNotFoundException {
            String origin = readUTF();
            String name = description.getName();
            try {
                return load(name);
            } catch (ClassNotFoundException e) {
                // Only a primitive type is left for the JDK to find: it would look among Wabi's own classes.
                return name.indexOf('.') < 0 ? super.resolveClass(description) : origins.load(origin, name);
            }
        }

        @Override
        @SuppressWarnings("deprecation") // Nothing else gives a proxy's class without an instance.
        protected Class<?> resolveProxyClass(String[] names) throws ClassNotFoundException {
            Class<?>[] interfaces = new Class<?>[names.length];
            ClassLoader definer = loader;
            for (int i = 0; i < names.length; i++) {
                interfaces[i] = load(names[i]);
                if (!Modifier.isPublic(interfaces[i].getModifiers())) {
                    definer = interfaces[i].getClassLoader();
                }
            }
            return Proxy.getProxyClass(definer, interfaces);
        }

        private Class<?> load(String name) throws ClassNotFoundException {
            try {
                return Class.forName(name, false, loader);
            } catch (ClassNotFoundException e) {
                // A bundle holds objects of JDK classes whose packages it does not import.
                return Class.forName(name, false, ClassLoader.getPlatformClassLoader());
            }
        }
    }
}
