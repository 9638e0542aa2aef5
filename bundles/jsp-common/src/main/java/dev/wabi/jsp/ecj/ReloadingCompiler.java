package dev.wabi.jsp.ecj;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.eclipse.jdt.core.compiler.IProblem;
import org.jspecify.annotations.Nullable;

/**
 * Runs the Eclipse compiler in a class loader that is dropped after an Error. The compiler builds large tables in static
 * initialisers, and a class whose initialiser once ran out of memory can never be used again.
 */
public final class ReloadingCompiler implements SourceCompiler {
    private static final String IMPLEMENTATION = "dev.wabi.jsp.ecj.EclipseCompiler";

    private volatile @Nullable SourceCompiler loaded;

    @Override
    public CompilerOutput compile(JavaSource source, ClassLookup classPath) {
        try {
            return FreshThread.call(() -> load().compile(source, classPath));
        } catch (Error e) {
            loaded = null;
            throw e;
        }
    }

    private synchronized SourceCompiler load() {
        SourceCompiler compiler = loaded;
        if (compiler == null) {
            try {
                CopyingLoader loader = new CopyingLoader();
                initializeAwayFromApps(loader);
                compiler = loader.loadClass(IMPLEMENTATION)
                        .asSubclass(SourceCompiler.class)
                        .getConstructor()
                        .newInstance();
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("The Eclipse compiler cannot be loaded", e);
            }
            loaded = compiler;
        }
        return compiler;
    }

    /** This class keeps an exception for good, and with it every class on the stack that initialised it. */
    private static void initializeAwayFromApps(ClassLoader loader) {
        FutureTask<Class<?>> initialization = new FutureTask<>(
                () -> Class.forName("org.eclipse.jdt.internal.compiler.lookup.ReferenceBinding", true, loader));
        new Thread(initialization, "wabi-jsp-compiler").start();
        try {
            initialization.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Error error
                    ? error
                    : new LinkageError("The Eclipse compiler cannot be loaded", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Defines its own copy of the compiler's classes. Their resources come from the parent. */
    private static final class CopyingLoader extends ClassLoader {
        static {
            registerAsParallelCapable();
        }

        CopyingLoader() {
            super("ecj", IProblem.class.getClassLoader());
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            ClassLoader origin = name.startsWith("dev.wabi.") ? SourceCompiler.class.getClassLoader() : getParent();
            if (!name.startsWith("org.eclipse.jdt.") && !name.startsWith(IMPLEMENTATION)) {
                return origin.loadClass(name);
            }
            synchronized (getClassLoadingLock(name)) {
                Class<?> defined = findLoadedClass(name);
                return defined != null ? defined : copy(name, origin);
            }
        }

        private Class<?> copy(String name, ClassLoader origin) throws ClassNotFoundException {
            try (InputStream in = origin.getResourceAsStream(name.replace('.', '/') + ".class")) {
                if (in == null) {
                    throw new ClassNotFoundException(name);
                }
                byte[] content = in.readAllBytes();
                return defineClass(name, content, 0, content.length);
            } catch (IOException e) {
                throw new ClassNotFoundException(name, e);
            }
        }
    }
}
