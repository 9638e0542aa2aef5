package dev.wabi.dispatcher.request;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.http.Header;
import dev.wabi.api.session.WebSession;
import java.util.List;
import java.util.function.Supplier;
import javax.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

/** The request for guards. It cannot be one itself: Servlet 3.1 gives it a changeSessionId of another return type. */
final class GuardView extends HttpServletRequestWrapper implements GuardedRequest {
    private final Request request;

    GuardView(Request request) {
        super(request);
        this.request = request;
    }

    @Override
    public List<String> paths() {
        return request.paths();
    }

    @Override
    public @Nullable WebSession webSession(boolean create) {
        // A login belongs to the app that the client called, wherever the request has been dispatched since.
        return create
                ? request.webSession(create)
                : request.response().session().find();
    }

    @Override
    public void changeSessionId() {
        request.renewSessionId();
    }

    @Override
    public void identify(Supplier<@Nullable Caller> caller) {
        request.identify(caller);
    }

    @Override
    public void replay(String method, List<Header> headers, byte[] body) {
        request.replay(method, headers, body);
    }
}
