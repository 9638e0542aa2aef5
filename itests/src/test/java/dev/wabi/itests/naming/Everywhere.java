package dev.wabi.itests.naming;

import java.io.IOException;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionListener;

/** Looks an entry up in each callback, and in a thread. */
public class Everywhere implements ServletContextListener, HttpSessionListener, Filter {
    private static void see(String callback) {
        System.out.println(callback + " sees " + Lookup.describe("word"));
    }

    @Override
    public void contextInitialized(ServletContextEvent event) {
        see("contextInitialized");
        new Thread(() -> see("thread")).start();
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        see("contextDestroyed");
    }

    @Override
    public void sessionCreated(HttpSessionEvent event) {
        see("sessionCreated");
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        see("sessionDestroyed");
    }

    @Override
    public void init(FilterConfig config) {
        see("init");
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        see("doFilter");
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {
        see("destroy");
    }
}
