package dev.wabi.dispatcher.context;

import dev.wabi.dispatcher.mapping.FilterRule;
import java.io.IOException;
import java.util.List;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;

/** The rest of a filter chain. Each link is a value of its own, so a filter may pass a request on more than once. */
record Chain(List<FilterRule<ManagedFilter>> filters, int position, ManagedServlet servlet, AsyncSupport async)
        implements FilterChain {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response) throws IOException, ServletException {
        ManagedFilter filter = position < filters.size() ? filters.get(position).filter() : null;
        String outer = filter != null
                ? async.enter(filter.name(), filter.asyncSupported())
                : async.enter(servlet.name(), servlet.definition().asyncSupported());
        try {
            if (filter != null) {
                filter.filter().doFilter(request, response, new Chain(filters, position + 1, servlet, async));
            } else {
                servlet.service(request, response);
            }
        } finally {
            async.leave(outer);
        }
    }
}
