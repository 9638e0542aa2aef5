package dev.wabi.itests.async;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** What an app has noted of each request, by the request's header X-Case. */
public class Notes extends HttpServlet implements ServletRequestListener {
    private static final Map<String, Page> PAGES = new ConcurrentHashMap<>();

    /** The notes of one request. */
    public static final class Page {
        private final List<String> lines = new CopyOnWriteArrayList<>();
        private final CompletableFuture<Void> destroyed = new CompletableFuture<>();
        private final List<CompletableFuture<Void>> threads = new CopyOnWriteArrayList<>();

        public void note(Object line) {
            lines.add(String.valueOf(line));
        }

        /** Notes whether a call works, or what it throws. */
        public void attempt(String name, Action action) {
            try {
                action.run();
                note(name + " ok");
            } catch (Exception thrown) {
                note(name + " " + kind(thrown));
            }
        }

        /** Runs on a thread of the app's own, soon after the present dispatch has returned. */
        public void later(Action action) {
            after(new CompletableFuture<Void>().completeOnTimeout(null, 100, TimeUnit.MILLISECONDS), action);
        }

        public void beside(Action action) {
            after(CompletableFuture.completedFuture(null), action);
        }

        public void afterTheEnd(Action action) {
            after(destroyed, () -> later(action));
        }

        private void after(CompletableFuture<Void> event, Action action) {
            threads.add(event.thenRunAsync(
                    () -> {
                        try {
                            action.run();
                        } catch (Exception thrown) {
                            note("thread " + kind(thrown));
                        }
                    },
                    task -> new Thread(task).start()));
        }
    }

    public interface Action {
        void run() throws Exception;
    }

    public static String kind(Throwable thrown) {
        return thrown == null
                ? "null"
                : thrown instanceof IOException
                        ? "IOException"
                        : thrown.getClass().getSimpleName();
    }

    public static Page of(ServletRequest request) {
        return PAGES.computeIfAbsent(
                String.valueOf(((HttpServletRequest) request).getHeader("X-Case")), id -> new Page());
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        if (((HttpServletRequest) event.getServletRequest()).getHeader("X-Case") != null) {
            Page page = of(event.getServletRequest());
            page.note("destroyed");
            page.destroyed.complete(null);
        }
    }

    /** Answers when the request and its threads have ended, unless it is asked for the notes so far. */
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Page page = PAGES.computeIfAbsent(request.getParameter("case"), id -> new Page());
        if (request.getParameter("soFar") == null) {
            page.destroyed.copy().orTimeout(60, TimeUnit.SECONDS).join();
            for (int i = 0; i < page.threads.size(); i++) {
                page.threads.get(i).join();
            }
        }
        response.getWriter().print(String.join(", ", page.lines));
    }
}
