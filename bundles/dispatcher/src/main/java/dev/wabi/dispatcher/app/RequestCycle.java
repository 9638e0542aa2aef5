package dev.wabi.dispatcher.app;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.mapping.HiddenFolders;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import java.io.IOException;
import java.util.List;
import java.util.function.IntConsumer;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;

/** A request's way through an app: listeners, guards, filters and servlet, then the error page if there was an error. */
record RequestCycle(Request request, Response response, List<RequestGuard> guards, ErrorResponder errors) {
    void run(Match<ManagedServlet> match) throws IOException {
        IntConsumer requestDestroyed = null;
        Throwable thrown = null;
        try {
            requestDestroyed = request.context().listeners().requestInitialized(request);
            serve(match);
        } catch (Throwable failure) {
            thrown = failure;
        }
        try {
            errors.answer(request, response, thrown);
        } finally {
            if (requestDestroyed != null) {
                requestDestroyed.accept(response.status());
            }
        }
        String user = request.knownUser();
        if (user != null) {
            response.exchange().label(request.context().definition().contextPath(), user);
        }
        finish();
    }

    private void serve(Match<ManagedServlet> match) throws ServletException, IOException {
        // A welcome file may lie in a hidden folder: there the app chose it, not the client.
        if (HiddenFolders.cover(request.decodedPath())) {
            response.sendError(HttpServletResponse.SC_NOT_FOUND, request.getRequestURI());
            return;
        }
        if (!request.context().options().allowTrace() && request.getMethod().equals("TRACE")) {
            response.setHeader("Allow", ContainerAnswers.METHODS);
            response.sendError(HttpServletResponse.SC_METHOD_NOT_ALLOWED, "TRACE is switched off");
            return;
        }
        for (RequestGuard guard : guards) {
            if (!guard.admit(request.guarded(), response)) {
                return;
            }
        }
        request.dispatch()
                .app()
                .table()
                .invoke(DispatcherType.REQUEST, match.path(), match.servlet(), request, response);
    }

    /** A response must not claim success for a change to the session that was not stored. */
    private void finish() throws IOException {
        try {
            response.finish();
        } catch (SessionUnavailableException unsaved) {
            if (response.isHeadSent()) {
                response.abort();
            } else {
                ContainerAnswers.unavailable(response.exchange(), ErrorResponder.NO_SESSION);
            }
        }
    }
}
