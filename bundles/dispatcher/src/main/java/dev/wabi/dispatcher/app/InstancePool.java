package dev.wabi.dispatcher.app;

import dev.wabi.api.session.SessionFate;
import dev.wabi.dispatcher.context.ServletFactory;
import java.io.IOException;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.SingleThreadModel;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Gives each request to a SingleThreadModel servlet an instance of its own (SRV.2.2.1). The app's share of the workers
 * bounds the pool.
 */
final class InstancePool implements Servlet {
    private final ServletFactory factory;
    private final Servlet first;
    private final Deque<Servlet> idle = new ConcurrentLinkedDeque<>();
    private final List<Servlet> all = new CopyOnWriteArrayList<>();
    private volatile @Nullable ServletConfig config;

    InstancePool(Servlet first, ServletFactory factory) {
        this.first = first;
        this.factory = factory;
    }

    @SuppressWarnings("deprecation") // Deprecated in 2.4, and still to be honoured.
    static boolean isNeededFor(Servlet servlet) {
        return servlet instanceof SingleThreadModel;
    }

    @Override
    public void init(ServletConfig given) throws ServletException {
        config = given;
        idle.push(initialized(first));
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        Servlet free = idle.poll();
        Servlet servlet = free != null ? free : initialized(factory.create());
        try {
            servlet.service(request, response);
        } finally {
            idle.push(servlet);
        }
    }

    @Override
    public void destroy() {
        Teardown teardown = new Teardown(LoggerFactory.getLogger(InstancePool.class));
        all.forEach(servlet -> teardown.add(servlet::destroy));
        teardown.run(SessionFate.KEEP);
    }

    @Override
    public @Nullable ServletConfig getServletConfig() {
        return config;
    }

    @Override
    public String getServletInfo() {
        return first.getServletInfo();
    }

    private Servlet initialized(Servlet servlet) throws ServletException {
        servlet.init(config);
        all.add(servlet);
        return servlet;
    }
}
