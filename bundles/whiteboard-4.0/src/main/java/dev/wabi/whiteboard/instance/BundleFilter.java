package dev.wabi.whiteboard.instance;

import dev.wabi.whiteboard.context.ThreadLoader;
import java.io.IOException;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;

/** A filter as the dispatcher calls it. Its init and destroy are the whiteboard's to call. */
final class BundleFilter implements Filter {
    private final Filter filter;
    private final ClassLoader loader;

    BundleFilter(Filter filter, ClassLoader loader) {
        this.filter = filter;
        this.loader = loader;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain rest)
            throws IOException, ServletException {
        ClassLoader outer = ThreadLoader.swap(loader);
        try {
            filter.doFilter(request, response, (nextRequest, nextResponse) -> {
                ClassLoader own = ThreadLoader.swap(outer);
                try {
                    rest.doFilter(nextRequest, nextResponse);
                } finally {
                    ThreadLoader.swap(own);
                }
            });
        } finally {
            ThreadLoader.swap(outer);
        }
    }
}
