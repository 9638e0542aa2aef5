package dev.wabi.dispatcher.app;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.WhiteboardParts;
import dev.wabi.dispatcher.dispatch.AppDispatcher;
import dev.wabi.dispatcher.dispatch.AppDispatchers;
import dev.wabi.dispatcher.mapping.ApiMismatch;
import dev.wabi.dispatcher.mapping.ErrorPages;
import dev.wabi.dispatcher.mapping.Throwables;
import dev.wabi.dispatcher.request.Request;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.response.SentError;
import dev.wabi.dispatcher.syntax.RefusedException;
import dev.wabi.dispatcher.syntax.StatusPage;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import javax.servlet.UnavailableException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Turns sendError and exceptions into the app's error page, or else the container's (SRV.9.9). */
final class ErrorResponder {
    static final String NO_SESSION = "A session cannot be had just now";

    private static final String ATTRIBUTE = "javax.servlet.error.";

    private final AppContext context;
    private final AppDispatchers dispatchers;
    private final ErrorPages declaredPages;

    ErrorResponder(AppContext context, AppDispatchers dispatchers) {
        this.dispatchers = dispatchers;
        this.context = context;
        this.declaredPages = new ErrorPages(context.definition().descriptor().errorPages());
    }

    void report(Request request, Throwable thrown) {
        if (expectedAnswer(thrown) == null) {
            context.logFailure(request.getMethod() + " " + request.getRequestURI() + " failed", thrown);
        }
    }

    void answer(Request request, Response response, @Nullable Throwable thrown) throws IOException {
        if (thrown != null) {
            answerException(request, response, thrown);
        } else if (response.sentError() != null) {
            SentError error = response.sentError();
            // Frameworks such as Struts 2 report an exception this way, and Tomcat then looks for its page.
            Throwable reported = request.getAttribute(ATTRIBUTE + "exception") instanceof Throwable set ? set : null;
            if (reported != null && ApiMismatch.advice(reported).isPresent()) {
                context.logFailure(request.getMethod() + " " + request.getRequestURI() + " failed", reported);
            }
            if (reported != null && pagesFor(request).hasPageFor(reported)) {
                showException(request, response, reported);
            } else {
                answerStatus(request, response, error);
            }
        }
    }

    private void answerException(Request request, Response response, Throwable thrown) throws IOException {
        SentError expected = expectedAnswer(thrown);
        if (response.isHeadSent()) {
            response.abort();
            return;
        }
        if (expected != null) {
            response.reopen(expected.status());
            if (expected.status() == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
                int seconds =
                        thrown instanceof UnavailableException unavailable ? unavailable.getUnavailableSeconds() : 0;
                response.setIntHeader(
                        ContainerAnswers.RETRY_AFTER, seconds > 0 ? seconds : ContainerAnswers.RETRY_SECONDS);
            }
            answerStatus(request, response, expected);
            return;
        }
        showException(request, response, thrown);
    }

    private void showException(Request request, Response response, Throwable thrown) throws IOException {
        ErrorPages.Choice page = pagesFor(request).forException(thrown);
        SentError error = new SentError(HttpServletResponse.SC_INTERNAL_SERVER_ERROR, null);
        if (page == null) {
            showOwnPage(response, error);
            return;
        }
        Map<String, Object> attributes = attributes(request, error.status(), thrown.getMessage());
        attributes.put(ATTRIBUTE + "exception", page.shown());
        attributes.put(ATTRIBUTE + "exception_type", page.shown().getClass());
        showAppPage(request, response, page.location(), error, attributes);
    }

    /** The answer to an exception that is no fault in the app's code; null for any other. */
    private static @Nullable SentError expectedAnswer(Throwable thrown) {
        if (thrown instanceof UnavailableException unavailable) {
            return new SentError(
                    unavailable.isPermanent()
                            ? HttpServletResponse.SC_NOT_FOUND
                            : HttpServletResponse.SC_SERVICE_UNAVAILABLE,
                    null);
        }
        for (Throwable cause : Throwables.of(thrown)) {
            if (cause instanceof RefusedException refused) {
                return new SentError(refused.status(), refused.getMessage());
            }
            if (cause instanceof ClientException client) {
                return new SentError(client.status(), client.getMessage());
            }
            if (cause instanceof SessionUnavailableException) {
                return new SentError(HttpServletResponse.SC_SERVICE_UNAVAILABLE, NO_SESSION);
            }
        }
        return null;
    }

    private void answerStatus(Request request, Response response, SentError error) throws IOException {
        String location = pagesFor(request).forStatus(error.status());
        if (location == null) {
            showOwnPage(response, error);
        } else {
            showAppPage(request, response, location, error, attributes(request, error.status(), error.message()));
        }
    }

    private static Map<String, Object> attributes(Request request, int status, @Nullable String message) {
        Map<String, Object> attributes = new HashMap<>();
        attributes.put(ATTRIBUTE + "status_code", status);
        attributes.put(ATTRIBUTE + "message", message == null ? "" : message);
        attributes.put(ATTRIBUTE + "request_uri", request.getRequestURI());
        attributes.put(
                ATTRIBUTE + "servlet_name",
                requireNonNull(request.dispatch().servlet()).name());
        return attributes;
    }

    /** An error in the error page gets no page of its own: the client is told of the first error. */
    private void showAppPage(
            Request request, Response response, String location, SentError error, Map<String, Object> attributes)
            throws IOException {
        request.prepareErrorPage(attributes);
        response.reopen(error.status());
        try {
            AppDispatcher dispatcher = dispatcherTo(location, request);
            if (dispatcher != null) {
                dispatcher.error(request, response);
                if (response.sentError() == null) {
                    return;
                }
            }
            context.logger().warn("The error page {} is missing, or sent an error itself", location);
        } catch (Throwable failure) {
            if (expectedAnswer(failure) == null) {
                context.logFailure("The error page " + location + " failed", failure);
            }
        }
        if (response.isHeadSent()) {
            response.abort();
        } else {
            showOwnPage(response, error);
        }
    }

    private ErrorPages pagesFor(Request request) {
        WhiteboardParts whiteboard = request.dispatch().app().table().whiteboard();
        return whiteboard == null ? declaredPages : whiteboard.errorPages();
    }

    private @Nullable AppDispatcher dispatcherTo(String location, Request request) {
        WhiteboardParts whiteboard = request.dispatch().app().table().whiteboard();
        return whiteboard == null
                ? dispatchers.toPath(context, location.startsWith("/") ? location : "/" + location)
                : dispatchers.toErrorServlet(
                        context, requireNonNull(whiteboard.errorServlets().get(location)), request.decodedPath());
    }

    private static void showOwnPage(Response response, SentError error) throws IOException {
        // Below 400 the answer is the head that the app has made, such as a 304 with its ETag.
        if (error.status() >= HttpServletResponse.SC_BAD_REQUEST || response.sentError() == null) {
            response.reopen(error.status());
            byte[] page = StatusPage.render(error.status(), error.message());
            response.setContentType(StatusPage.CONTENT_TYPE);
            response.setBufferSize(page.length);
            response.getOutputStream().write(page);
        }
    }
}
