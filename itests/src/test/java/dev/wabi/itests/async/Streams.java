package dev.wabi.itests.async;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.AsyncContext;
import javax.servlet.ServletRequest;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;

/** Event streams and long polls, which other requests feed and end. */
public class Streams extends HttpServlet {
    private final Map<String, AsyncContext> open = new ConcurrentHashMap<>();
    private final CountDownLatch gate = new CountDownLatch(1);
    private final AtomicInteger tasksRunning = new AtomicInteger();

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String name = request.getParameter("name");
        PrintWriter out = response.getWriter();
        switch (request.getPathInfo()) {
            case "/events", "/download" -> {
                response.setContentType(request.getPathInfo().equals("/events") ? "text/event-stream" : "text/csv");
                hold(request, name);
                response.flushBuffer();
            }
            case "/poll" -> hold(request, name);
            case "/ticks" -> tick(request, response, out);
            case "/open" -> out.print(new TreeSet<>(open.keySet()));
            case "/set" -> session(open.get(name).getRequest()).setAttribute("value", request.getParameter("value"));
            case "/finish" -> {
                AsyncContext async = open.remove(name);
                async.getResponse().getWriter().print("finished by " + version());
                async.complete();
            }
            case "/visit" -> out.print(version() + " " + request.getSession().getAttribute("value"));
            case "/slow" -> {
                HttpSession session = request.getSession();
                LockSupport.parkNanos(300_000_000);
                out.print(version() + " " + session.getAttribute("value"));
            }
            case "/status" -> {
                AsyncContext async = request.startAsync();
                async.start(() -> {
                    response.setStatus(Integer.parseInt(getServletContext().getInitParameter("status")));
                    async.complete();
                });
            }
            case "/block" -> block(request.startAsync());
            case "/tasks" -> out.print(tasksRunning.get());
            case "/unblock" -> gate.countDown();
            default -> race(request, response, out);
        }
    }

    private void hold(HttpServletRequest request, String name) {
        if (request.getParameter("value") != null) {
            request.getSession().setAttribute("value", request.getParameter("value"));
        }
        AsyncContext async = request.startAsync();
        async.setTimeout(0);
        open.put(name, async);
    }

    /** As many apps do it: only flushBuffer can tell this loop that the client has gone. */
    private static void tick(HttpServletRequest request, HttpServletResponse response, PrintWriter out) {
        request.startAsync().setTimeout(0);
        Notes.of(request).beside(() -> {
            while (true) {
                out.print("tick\n");
                response.flushBuffer();
                LockSupport.parkNanos(50_000_000);
            }
        });
    }

    private void block(AsyncContext async) {
        async.setTimeout(0);
        async.start(() -> {
            tasksRunning.incrementAndGet();
            Notes.of(async.getRequest()).attempt("await", gate::await);
            async.complete();
        });
    }

    /** A thread writes in small steps and completes at about the moment of the timeout. */
    private static void race(HttpServletRequest request, HttpServletResponse response, PrintWriter out) {
        AsyncContext async = request.startAsync();
        async.setTimeout(2);
        Notes.Page page = Notes.of(request);
        async.addListener(new Heard(page));
        long delayNanos = Long.parseLong(request.getParameter("nanos"));
        page.beside(() -> {
            LockSupport.parkNanos(delayNanos);
            for (int i = 0; i < 500; i++) {
                response.setHeader("X-Step", Integer.toString(i));
                out.print("whole ");
            }
            page.attempt("complete", async::complete);
        });
    }

    private static HttpSession session(ServletRequest request) {
        return ((HttpServletRequest) request).getSession();
    }

    private String version() {
        return getServletContext().getInitParameter("version");
    }
}
