package dev.wabi.itests.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.GenericServlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;

/**
 * A listener, filter and servlet that does what the context parameters say: {@code journal} is a file to note each call
 * in, {@code gate} a file that the start waits for, {@code fail} the part that throws, and {@code lock} a folder that
 * only one version can hold.
 */
public class Scripted extends GenericServlet implements ServletContextListener, Filter {
    private ServletContext context;
    private String part;

    @Override
    public void contextInitialized(ServletContextEvent event) {
        begin(event.getServletContext(), "listener");
        String gate = context.getInitParameter("gate");
        if (gate != null) {
            append(gate + ".entered", "");
            // Deaf to interrupts, as a blocked socket is.
            while (!new File(gate).exists()) {
                Thread.interrupted();
                LockSupport.parkNanos(20_000_000);
            }
        }
        String lock = context.getInitParameter("lock");
        if (lock != null && !new File(lock).mkdir()) {
            throw new IllegalStateException("locked by another version");
        }
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        destroy();
        String lock = context.getInitParameter("lock");
        if (lock != null) {
            new File(lock).delete();
        }
    }

    @Override
    public void init(FilterConfig config) {
        begin(config.getServletContext(), "filter");
    }

    @Override
    public void init() {
        begin(getServletContext(), "servlet");
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        note("request");
        chain.doFilter(request, response);
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) {
        note("request");
    }

    @Override
    public void destroy() {
        note("destroy");
    }

    private void begin(ServletContext of, String as) {
        context = of;
        part = as;
        if (part.equals(context.getInitParameter("fail"))) {
            throw new IllegalStateException("the " + part + " is broken");
        }
        note("init");
    }

    private void note(String call) {
        String journal = context.getInitParameter("journal");
        if (journal != null) {
            append(journal, part + " " + call + (hasOwnContextLoader() ? "" : " with a foreign loader") + "\n");
        }
    }

    private boolean hasOwnContextLoader() {
        try {
            return Thread.currentThread()
                            .getContextClassLoader()
                            .loadClass(getClass().getName())
                    == getClass();
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    private static void append(String file, String text) {
        try (OutputStream out = new FileOutputStream(file, true)) {
            out.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
