package dev.wabi.itests.async;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.servlet.AsyncContext;
import javax.servlet.DispatcherType;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletException;
import javax.servlet.ServletInputStream;
import javax.servlet.ServletOutputStream;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpUpgradeHandler;

/** Plays the scenario that the last segment of the path names. It runs on any container. */
public class Scenarios extends HttpServlet {
    private static final long SHORT_MILLIS = 50;

    /** Names itself in the notes. */
    public static class Passed implements Filter {
        private String name;

        @Override
        public void init(FilterConfig config) {
            name = config.getFilterName();
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            Notes.of(request).note(name);
            chain.doFilter(request, response);
        }
    }

    /** Shows where the request is. */
    public static class Show extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(describe(request));
        }

        static String describe(HttpServletRequest request) {
            StringBuilder text = new StringBuilder(request.getDispatcherType() + " " + request.getRequestURI() + "?"
                    + request.getQueryString() + " a=" + Arrays.toString(request.getParameterValues("a"))
                    + " started=" + request.isAsyncStarted());
            for (String name : List.of(
                    "async.request_uri",
                    "async.context_path",
                    "async.servlet_path",
                    "async.path_info",
                    "async.query_string",
                    "forward.request_uri")) {
                Object value = request.getAttribute("javax.servlet." + name);
                text.append(value == null ? "" : " " + name + "=" + value);
            }
            return text + (request instanceof Wrapped ? " wrapped" : "");
        }
    }

    public static class ErrorPage extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Notes.of(request).note("error page");
            response.getWriter()
                    .print(request.getDispatcherType() + " " + request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE)
                            + " " + Notes.kind((Throwable) request.getAttribute(RequestDispatcher.ERROR_EXCEPTION))
                            + " " + request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI));
        }
    }

    public static class Wrapped extends HttpServletRequestWrapper {
        Wrapped(HttpServletRequest request) {
            super(request);
        }
    }

    public static class Unmakeable extends Heard {
        public Unmakeable() {
            super(null);
            throw new ArithmeticException();
        }
    }

    public static class Makeable extends Heard {
        public Makeable() {
            super(null);
        }
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        String name = request.getPathInfo().substring(1);
        if (request.getDispatcherType() == DispatcherType.ASYNC && !name.startsWith("then-")) {
            response.getWriter().print(Show.describe(request));
        } else if (name.startsWith("plain-")) {
            withoutStart(name, request, response, Notes.of(request));
        } else {
            Notes.Page page = Notes.of(request);
            AsyncContext async = request.startAsync();
            async.addListener(new Heard(page));
            switch (name.split("-")[0]) {
                case "complete" -> complete(name, request, response, async, page);
                case "dispatch" -> dispatch(name, request, response, async, page);
                case "timeout" -> timeout(name, response, async, page);
                case "error" -> error(name, response, async, page);
                case "illegal" -> illegal(name, request, response, async, page);
                case "io" -> io(name, request, response, async, page);
                default -> again(name, async, page);
            }
        }
    }

    private void withoutStart(String name, HttpServletRequest request, HttpServletResponse response, Notes.Page page)
            throws IOException, ServletException {
        switch (name) {
            case "plain-try" -> {
                page.note("supported=" + request.isAsyncSupported() + " started=" + request.isAsyncStarted());
                page.attempt("getAsyncContext", request::getAsyncContext);
                page.attempt("startAsync", () -> request.startAsync().complete());
            }
            case "plain-forward-try" ->
                request.getRequestDispatcher("/run/plain-try").forward(request, response);
            case "plain-closed" -> {
                response.getWriter().close();
                page.attempt("startAsync", () -> request.startAsync().complete());
            }
            case "plain-after-include" -> {
                request.getRequestDispatcher("/show").include(request, response);
                page.attempt("startAsync", () -> request.startAsync().complete());
            }
            case "plain-forward" ->
                request.getRequestDispatcher("/run/" + request.getParameter("to") + "?a=f")
                        .forward(request, response);
            case "plain-supplied" -> {
                AsyncContext async = request.startAsync(request, response);
                page.later(() -> {
                    page.note(((HttpServletRequest) async.getRequest()).getRequestURI());
                    async.dispatch();
                });
            }
            case "plain-wrapped" -> {
                AsyncContext async = request.startAsync(new Wrapped(request), response);
                page.note("original=" + async.hasOriginalRequestAndResponse());
                async.dispatch("/show");
            }
            case "plain-listeners" -> {
                Listening listener = new Listening(page, () -> {});
                page.attempt("read", () -> request.getInputStream().setReadListener(listener));
                page.attempt("write", () -> response.getOutputStream().setWriteListener(listener));
                page.note("finished=" + request.getInputStream().isFinished());
            }
            case "plain-trailers" -> {
                page.note("ready=" + request.isTrailerFieldsReady() + " " + request.getTrailerFields());
                response.flushBuffer();
                page.attempt("setTrailerFields", () -> response.setTrailerFields(Map::of));
            }
            case "plain-bad-upgrade" -> page.attempt("upgrade", () -> request.upgrade(HttpUpgradeHandler.class));
            default -> throw new ServletException(name);
        }
    }

    private void complete(
            String name, HttpServletRequest request, HttpServletResponse response, AsyncContext async, Notes.Page page)
            throws IOException, ServletException {
        PrintWriter out = response.getWriter();
        switch (name) {
            case "complete-at-once" -> {
                page.note("timeout=" + async.getTimeout() + " original=" + async.hasOriginalRequestAndResponse()
                        + " same=" + (async == request.getAsyncContext()));
                async.complete();
                page.note("started=" + request.isAsyncStarted());
                out.print("after complete");
            }
            case "complete-later" ->
                page.later(() -> {
                    page.note(request.getDispatcherType() + " started=" + request.isAsyncStarted());
                    response.setStatus(201);
                    out.print("later");
                    async.complete();
                });
            case "complete-in-task" -> {
                ClassLoader loader = Thread.currentThread().getContextClassLoader();
                async.start(() -> {
                    out.print("app's loader=" + (Thread.currentThread().getContextClassLoader() == loader));
                    async.complete();
                });
            }
            case "complete-listener-writes" -> {
                async.addListener(new Heard(page, "onComplete", event -> {
                    page.note("supplied=" + (event.getSuppliedRequest() != null));
                    event.getAsyncContext().getResponse().getWriter().print("from the listener");
                }));
                page.later(async::complete);
            }
            case "complete-listener-throws" -> {
                async.addListener(new Heard(page, "onComplete", event -> {
                    throw new IOException("expected");
                }));
                async.addListener(new Heard(page));
                async.complete();
            }
            case "complete-send-error" ->
                page.later(() -> {
                    response.sendError(409);
                    async.complete();
                });
            case "complete-redirect" ->
                page.later(() -> {
                    response.sendRedirect("/elsewhere");
                    async.complete();
                });
            case "complete-after-forward" -> {
                request.getRequestDispatcher("/show").forward(request, response);
                page.later(() -> {
                    out.print(" and more");
                    async.complete();
                });
            }
            default -> {
                page.attempt("makeable", () -> async.createListener(Makeable.class));
                page.attempt("unmakeable", () -> async.createListener(Unmakeable.class));
                async.complete();
            }
        }
    }

    private void dispatch(
            String name, HttpServletRequest request, HttpServletResponse response, AsyncContext async, Notes.Page page)
            throws IOException {
        switch (name) {
            case "dispatch-same" -> page.later(async::dispatch);
            case "dispatch-path" -> page.later(() -> async.dispatch("/show?a=2"));
            case "dispatch-at-once" -> {
                async.dispatch("/show");
                response.getWriter().print("started=" + request.isAsyncStarted() + " ");
            }
            case "dispatch-committed" -> {
                response.getWriter().print("sent ");
                response.flushBuffer();
                async.dispatch("/show");
            }
            case "dispatch-other-app" -> async.dispatch(getServletContext().getContext("/async-bare"), "/show");
            case "dispatch-relative" -> async.dispatch("../show");
            case "dispatch-missing" -> async.dispatch("/missing");
            case "dispatch-file" -> async.dispatch("/WEB-INF/file.txt");
            default -> async.dispatch(String.valueOf(request.getParameter("to")));
        }
    }

    private void again(String name, AsyncContext async, Notes.Page page) {
        switch (name) {
            case "then-complete" -> page.later(async::complete);
            case "then-dispatch" -> async.dispatch("/show");
            default -> {
                async.setTimeout(SHORT_MILLIS);
                page.note("again");
            }
        }
    }

    private void timeout(String name, HttpServletResponse response, AsyncContext async, Notes.Page page)
            throws IOException {
        async.setTimeout(SHORT_MILLIS);
        PrintWriter out = response.getWriter();
        out.print("early ");
        switch (name) {
            case "timeout-completes" ->
                async.addListener(new Heard(page, "onTimeout", event -> {
                    out.print("late");
                    event.getAsyncContext().complete();
                }));
            case "timeout-dispatches" ->
                async.addListener(new Heard(page, "onTimeout", event -> async.dispatch("/show")));
            case "timeout-committed" -> response.flushBuffer();
            case "timeout-none" -> {
                async.setTimeout(0);
                page.later(async::complete);
            }
            case "timeout-too-late" -> page.afterTheEnd(() -> page.attempt("complete", async::complete));
            default -> {}
        }
    }

    private void error(String name, HttpServletResponse response, AsyncContext async, Notes.Page page)
            throws IOException {
        switch (name) {
            case "error-after-complete" -> async.complete();
            case "error-after-dispatch" -> async.dispatch("/show");
            case "error-listener-completes" -> async.addListener(new Heard(page, "onError", event -> async.complete()));
            case "error-listener-dispatches" ->
                async.addListener(new Heard(page, "onError", event -> async.dispatch("/show")));
            case "error-committed" -> response.flushBuffer();
            case "error-in-task" -> {
                async.setTimeout(2000);
                async.start(() -> {
                    throw new ArithmeticException("expected");
                });
                return;
            }
            default -> {}
        }
        throw new ArithmeticException("expected");
    }

    private void illegal(
            String name,
            HttpServletRequest request,
            HttpServletResponse response,
            AsyncContext async,
            Notes.Page page) {
        switch (name) {
            case "illegal-start-twice" -> {
                page.attempt("startAsync", request::startAsync);
                async.complete();
            }
            case "illegal-after-complete" -> {
                async.complete();
                tryAll(request, async, page);
            }
            case "illegal-after-dispatch" -> {
                async.dispatch("/run/dispatch-same");
                tryAll(request, async, page);
            }
            case "illegal-after-return" ->
                page.later(() -> {
                    page.attempt("startAsync", request::startAsync);
                    page.attempt("setTimeout", () -> async.setTimeout(60_000));
                    page.attempt("addListener", () -> async.addListener(new Heard(page)));
                    async.complete();
                });
            case "illegal-path" -> {
                page.attempt("dispatch", () -> async.dispatch("/../outside"));
                async.complete();
            }
            default -> {
                page.afterTheEnd(() -> {
                    tryAll(request, async, page);
                    page.attempt("write", () -> response.getOutputStream().write(1));
                    page.attempt("flush", response::flushBuffer);
                });
                async.complete();
            }
        }
    }

    private void io(
            String name, HttpServletRequest request, HttpServletResponse response, AsyncContext async, Notes.Page page)
            throws IOException {
        ServletInputStream in = request.getInputStream();
        ServletOutputStream out = response.getOutputStream();
        Notes.Action fail = () -> {
            throw new ArithmeticException("expected");
        };
        switch (name) {
            case "io-no-body" -> in.setReadListener(new Listening(page, async::complete));
            case "io-read-throws" -> in.setReadListener(new Listening(page, fail));
            case "io-write-throws" -> out.setWriteListener(new Listening(page, fail));
            default -> {
                Listening listener = new Listening(page, () -> {
                    page.note("ready=" + out.isReady());
                    out.print("written");
                    async.complete();
                });
                page.attempt("null", () -> out.setWriteListener(null));
                page.attempt("null", () -> in.setReadListener(null));
                out.setWriteListener(listener);
                page.attempt("twice", () -> out.setWriteListener(listener));
                page.note("ready=" + out.isReady());
                page.attempt("write", () -> out.write('x'));
            }
        }
    }

    private static void tryAll(HttpServletRequest request, AsyncContext async, Notes.Page page) {
        page.attempt("complete", async::complete);
        page.attempt("dispatch", async::dispatch);
        page.attempt("getRequest", async::getRequest);
        page.attempt("getResponse", async::getResponse);
        page.attempt("start", () -> async.start(() -> {}));
        page.attempt("startAsync", request::startAsync);
    }

    /** The target of a dispatch that fails. */
    public static class Fail extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) {
            throw new ArithmeticException("expected");
        }
    }
}
