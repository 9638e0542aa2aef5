package dev.wabi.security;

import dev.wabi.security.login.NamedPrincipal;
import java.io.IOException;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.Set;
import javax.security.auth.Subject;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;

/** Calls a servlet with its {@code <run-as>} role as the JAAS Subject (SRV.12.7). */
final class RunAsServlet implements Servlet {
    private final Servlet servlet;
    private final Subject subject;

    RunAsServlet(Servlet servlet, String role) {
        this.servlet = servlet;
        subject = new Subject(true, Set.of(new NamedPrincipal(role)), Set.of(), Set.of());
    }

    @Override
    public void init(ServletConfig config) throws ServletException {
        try {
            call(() -> servlet.init(config));
        } catch (IOException undeclared) {
            throw new ServletException(undeclared);
        }
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        call(() -> servlet.service(request, response));
    }

    @Override
    public void destroy() {
        try {
            call(servlet::destroy);
        } catch (ServletException | IOException undeclared) {
            throw new IllegalStateException(undeclared);
        }
    }

    @Override
    public ServletConfig getServletConfig() {
        return servlet.getServletConfig();
    }

    @Override
    public String getServletInfo() {
        return servlet.getServletInfo();
    }

    private interface Call {
        void run() throws ServletException, IOException;
    }

    /** Java 17 has only doAs. Later ones deprecate it, and make it bind what Subject.current() gives. */
    private void call(Call call) throws ServletException, IOException {
        try {
            Subject.doAs(subject, (PrivilegedExceptionAction<Boolean>) () -> {
                call.run();
                return true;
            });
        } catch (PrivilegedActionException wrapper) {
            Exception cause = wrapper.getException();
            if (cause instanceof IOException failure) {
                throw failure;
            }
            throw cause instanceof ServletException failure ? failure : new ServletException(cause);
        }
    }
}
