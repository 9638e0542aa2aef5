package dev.wabi.servlet4.async;

import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.io.IOException;
import javax.servlet.AsyncContext;
import javax.servlet.ServletException;
import javax.servlet.ServletInputStream;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpUpgradeHandler;
import org.jspecify.annotations.Nullable;

/** The methods of a request that deal with asynchronous processing, upgrades and trailers. */
public abstract class AsyncRequest extends Request {
    private @Nullable RequestInput input;
    private @Nullable ServletInputStream body;

    protected AsyncRequest(
            Response response, RoutingTable table, String contextPath, RequestPath asked, Match<ManagedServlet> match) {
        super(response, table, contextPath, asked, match);
    }

    @Override
    public ServletInputStream getInputStream() {
        // A request that is replayed after a login has another body.
        ServletInputStream present = super.getInputStream();
        if (input == null || present != body) {
            body = present;
            input = new RequestInput(present, bodyLength());
        }
        return input;
    }

    @Override
    public boolean isAsyncSupported() {
        return false;
    }

    @Override
    public boolean isAsyncStarted() {
        return false;
    }

    @Override
    public AsyncContext startAsync() {
        return startAsync(this, response());
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        throw new IllegalStateException("This request does not support asynchronous processing");
    }

    @Override
    public AsyncContext getAsyncContext() {
        throw new IllegalStateException("startAsync has not been called for this request");
    }

    @Override
    public <T extends HttpUpgradeHandler> T upgrade(Class<T> handlerClass) throws IOException, ServletException {
        throw new ServletException("This request cannot be upgraded");
    }
}
