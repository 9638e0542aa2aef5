package dev.wabi.servlet4.request;

import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.DispatchedRequest;
import dev.wabi.servlet4.context.MatchedMapping;
import javax.servlet.DispatcherType;
import javax.servlet.ServletContext;
import javax.servlet.http.HttpServletMapping;

/** The newer methods whose answers change with each dispatch. */
public interface Servlet4DispatchedRequest extends DispatchedRequest {
    @Override
    default ServletContext getServletContext() {
        ManagedServlet servlet = dispatch().servlet();
        return servlet == null ? context() : servlet.context();
    }

    @Override
    default DispatcherType getDispatcherType() {
        return switch (dispatch().type()) {
            case REQUEST -> DispatcherType.REQUEST;
            case FORWARD -> DispatcherType.FORWARD;
            case INCLUDE -> DispatcherType.INCLUDE;
            case ERROR -> DispatcherType.ERROR;
            case ASYNC -> DispatcherType.ASYNC;
        };
    }

    /** It goes with the paths, so an include and a dispatch by name leave it as it was. */
    @Override
    default HttpServletMapping getHttpServletMapping() {
        Match<ManagedServlet> match = dispatch().paths().match();
        return match == null ? DispatchedRequest.super.getHttpServletMapping() : MatchedMapping.of(match);
    }
}
