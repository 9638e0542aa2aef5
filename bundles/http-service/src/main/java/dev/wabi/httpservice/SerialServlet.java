package dev.wabi.httpservice;

import java.io.IOException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import javax.servlet.GenericServlet;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.SingleThreadModel;

/** A SingleThreadModel servlet. There is no second instance to give a request, so they take turns. */
@SuppressWarnings("serial") // Every GenericServlet is Serializable; this one is never serialised.
final class SerialServlet extends GenericServlet {
    private final Servlet servlet;
    private final Lock turn = new ReentrantLock(true);

    private SerialServlet(Servlet servlet) {
        this.servlet = servlet;
    }

    @SuppressWarnings("deprecation") // SingleThreadModel is part of Servlet 2.4.
    static Servlet wrapIfNeeded(Servlet servlet) {
        return servlet instanceof SingleThreadModel ? new SerialServlet(servlet) : servlet;
    }

    @Override
    public void init() throws ServletException {
        servlet.init(getServletConfig());
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        turn.lock();
        try {
            servlet.service(request, response);
        } finally {
            turn.unlock();
        }
    }

    @Override
    public void destroy() {
        servlet.destroy();
    }

    @Override
    public String getServletInfo() {
        return servlet.getServletInfo();
    }
}
