package dev.wabi.whiteboard.instance;

import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.app.ServletGuard;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import javax.servlet.DispatcherType;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * Passes a client's request through the preprocessors (140.5.1).
 *
 * @param backing the context that they see in the place of the one to which the request goes
 */
public record Preprocessors(List<Filter> filters, ServletContext backing) implements ServletGuard {
    @Override
    public void admit(HttpServletRequest request, HttpServletResponse response, FilterChain rest)
            throws IOException, ServletException {
        Undispatched view = new Undispatched(request, backing);
        chainFrom(0, (passedRequest, passedResponse) -> {
                    view.dispatched = true;
                    try {
                        rest.doFilter(passedRequest == view ? request : passedRequest, passedResponse);
                    } finally {
                        // An asynchronous request goes on using the wrappers that it was started with.
                        view.dispatched = request.isAsyncStarted();
                    }
                })
                .doFilter(view, response);
    }

    private FilterChain chainFrom(int position, FilterChain end) {
        return position == filters.size()
                ? end
                : (request, response) ->
                        filters.get(position).doFilter(request, response, chainFrom(position + 1, end));
    }

    /** The request as a servlet on every path of the root would see it, until it is dispatched. */
    private static final class Undispatched extends HttpServletRequestWrapper {
        private final ServletContext backing;
        private volatile boolean dispatched;

        Undispatched(HttpServletRequest request, ServletContext backing) {
            super(request);
            this.backing = backing;
        }

        @Override
        public ServletContext getServletContext() {
            return isBeforeDispatch() ? backing : super.getServletContext();
        }

        @Override
        public String getContextPath() {
            return isBeforeDispatch() ? "" : super.getContextPath();
        }

        @Override
        public String getServletPath() {
            return isBeforeDispatch() ? "" : super.getServletPath();
        }

        @Override
        public @Nullable String getPathInfo() {
            return isBeforeDispatch()
                    ? URI.create(super.getServletContext().getContextPath()).getPath()
                            + super.getServletPath()
                            + requireNonNullElse(super.getPathInfo(), "")
                    : super.getPathInfo();
        }

        private boolean isBeforeDispatch() {
            return !dispatched && getDispatcherType() == DispatcherType.REQUEST;
        }
    }
}
