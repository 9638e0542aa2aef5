package dev.wabi.jsp.page;

import dev.wabi.api.extension.Injector;
import dev.wabi.jsp.compile.Translator;
import dev.wabi.jsp.compile.WatchedFiles;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.SingleThreadModel;
import javax.servlet.UnavailableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One page of one servlet: its instance, which is replaced when its sources change. */
final class ManagedPage {
    private static final Logger LOG = LoggerFactory.getLogger(ManagedPage.class);
    private static final int DEFAULT_PAUSE_SECONDS = 60;

    /** A broken page is not compiled again for each visitor, yet a cause outside its sources can be mended. */
    private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final ReentrantLock loading = new ReentrantLock();
    private final ReentrantLock singleThread = new ReentrantLock();
    private final String path;
    private final Translator translator;
    private final ServletConfig config;
    private volatile @Nullable LoadedPage loaded;
    private volatile @Nullable Instant unavailableUntil;

    /** The outcome of a translation; the servlet is null if that failed. */
    private record LoadedPage(@Nullable Servlet servlet, WatchedFiles sources, long nanoTime) {
        boolean isCurrent() {
            return (servlet != null || System.nanoTime() - nanoTime < RETRY_NANOS) && !sources.changed();
        }
    }

    ManagedPage(String path, Translator translator, ServletConfig config) {
        this.path = path;
        this.translator = translator;
        this.config = config;
    }

    static int pauseSeconds(UnavailableException cause) {
        return cause.getUnavailableSeconds() > 0 ? cause.getUnavailableSeconds() : DEFAULT_PAUSE_SECONDS;
    }

    /** The initialised instance, or null if the page has been deleted. */
    @Nullable
    Servlet prepare() throws ServletException {
        Instant until = unavailableUntil;
        if (until != null) {
            long millisLeft = Duration.between(Instant.now(), until).toMillis();
            if (millisLeft > 0) {
                throw new UnavailableException(path + " is unavailable", (int) (millisLeft / 1000) + 1);
            }
        }
        LoadedPage current = loaded;
        if (current == null || !current.isCurrent()) {
            current = reload();
        }
        if (current != null && current.servlet() == null) {
            // The details quote the source, and an app's error page may show this exception.
            throw new ServletException(path + " cannot be compiled; the server's log says why");
        }
        return current == null ? null : current.servlet();
    }

    @SuppressWarnings("deprecation") // isThreadSafe="false" is compiled to SingleThreadModel.
    void run(Servlet servlet, ServletRequest request, ServletResponse response) throws ServletException, IOException {
        boolean oneAtATime = servlet instanceof SingleThreadModel;
        if (oneAtATime) {
            singleThread.lock();
        }
        try {
            servlet.service(request, response);
        } catch (UnavailableException e) {
            throw pause(e);
        } finally {
            if (oneAtATime) {
                singleThread.unlock();
            }
        }
    }

    /** Requests for this page alone wait here, since it may be initialised only once. */
    private @Nullable LoadedPage reload() throws ServletException {
        loading.lock();
        try {
            LoadedPage current = loaded;
            if (current != null && current.isCurrent()) {
                return current;
            }
            destroy();
            if (!translator.exists(path)) {
                return null;
            }
            Translator.TranslatedPage result = translator.translate(path);
            Class<?> type = result.pageClass();
            current = new LoadedPage(type == null ? null : start(type), result.sources(), System.nanoTime());
            loaded = current;
            return current;
        } finally {
            loading.unlock();
        }
    }

    private Servlet start(Class<?> type) throws ServletException {
        try {
            Servlet servlet = type.asSubclass(Servlet.class).getConstructor().newInstance();
            injector().inject(servlet);
            servlet.init(config);
            return servlet;
        } catch (UnavailableException e) {
            throw pause(e);
        } catch (InvocationTargetException e) {
            throw new ServletException(path + " cannot be instantiated", e.getCause());
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new ServletException(path + " cannot be instantiated", e);
        }
    }

    private UnavailableException pause(UnavailableException cause) {
        unavailableUntil = Instant.now().plusSeconds(pauseSeconds(cause));
        return cause;
    }

    void destroy() {
        LoadedPage old = loaded;
        loaded = null;
        Servlet servlet = old == null ? null : old.servlet();
        if (servlet != null) {
            try {
                servlet.destroy();
            } catch (RuntimeException | LinkageError e) {
                LOG.warn("jspDestroy of {} failed", path, e);
            }
            injector().release(servlet);
        }
    }

    private Injector injector() {
        return Injector.of(config.getServletContext());
    }
}
