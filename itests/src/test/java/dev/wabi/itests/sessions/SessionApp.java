package dev.wabi.itests.sessions;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.Principal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import javax.servlet.http.HttpSessionActivationListener;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionBindingEvent;
import javax.servlet.http.HttpSessionBindingListener;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionListener;

/** The classes of the app under test. They write their events to a file, which outlasts versions and processes. */
public final class SessionApp {
    private static final Map<String, HttpSession> KEPT = new ConcurrentHashMap<>();
    private static volatile Path folder;
    private static volatile String version;

    private SessionApp() {}

    static void event(String text) {
        try {
            Files.writeString(
                    folder.resolve("events"), text + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static class First implements ServletContextListener, HttpSessionListener, HttpSessionAttributeListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            folder = Path.of(event.getServletContext().getInitParameter("folder"));
            version = event.getServletContext().getInitParameter("version");
            if (version.equals("broken")) {
                throw new IllegalStateException("This version cannot start");
            }
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {
            event("stopped " + version);
        }

        @Override
        public void sessionCreated(HttpSessionEvent event) {
            event("created first");
        }

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            event("destroyed first, name=" + event.getSession().getAttribute("name") + outside());
        }

        @Override
        public void attributeAdded(HttpSessionBindingEvent event) {
            if (event.getName().equals("explosive")) {
                throw new UnsupportedOperationException();
            }
            event("added " + event.getName() + "=" + event.getValue());
        }

        @Override
        public void attributeReplaced(HttpSessionBindingEvent event) {
            event("replaced " + event.getName() + "=" + event.getValue());
        }

        @Override
        public void attributeRemoved(HttpSessionBindingEvent event) {
            event("removed " + event.getName() + "=" + event.getValue());
        }
    }

    public static class Second implements HttpSessionListener {
        @Override
        public void sessionCreated(HttpSessionEvent event) {
            event("created second");
        }

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            event("destroyed second");
        }
    }

    static String outside() {
        return Thread.currentThread().getContextClassLoader().getResource("session-app") == null
                ? " OUTSIDE THE APP"
                : "";
    }

    public record Bound(String label) implements HttpSessionBindingListener, Serializable {
        @Override
        public void valueBound(HttpSessionBindingEvent event) {
            event("bound " + label + ", visible=" + (event.getSession().getAttribute(event.getName()) == this));
        }

        @Override
        public void valueUnbound(HttpSessionBindingEvent event) {
            event("unbound " + label);
        }

        @Override
        public String toString() {
            return label;
        }
    }

    /** Changes in place. */
    public static class Counter implements Serializable {
        int count;

        @Override
        public String toString() {
            return Integer.toString(count);
        }
    }

    /** Holds what cannot be serialised while it is active, and changes a little with each event. */
    public static class Traveller extends Counter implements HttpSessionActivationListener {
        Object connection = new Object();
        int journeys;

        @Override
        public void sessionWillPassivate(HttpSessionEvent event) {
            connection = null;
            journeys++;
            event("passivated in " + version + outside());
        }

        @Override
        public void sessionDidActivate(HttpSessionEvent event) {
            connection = new Object();
            event("activated in " + version + outside());
        }
    }

    /** Runs the steps in the parameter {@code do}, and answers with their results. */
    public static class Script extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            List<String> results = new ArrayList<>();
            for (String step : request.getParameter("do").split(",")) {
                String[] words = Arrays.copyOf(step.split(":"), 3);
                try {
                    if (words[0].equals("answer")) {
                        answer(response, results);
                    } else {
                        Object result = onRequest(request, response, words[0], words[1], words[2]);
                        results.add(String.valueOf(result));
                    }
                } catch (IllegalArgumentException | IllegalStateException e) {
                    if (!e.getClass().getName().startsWith("java.")) {
                        throw e;
                    }
                    results.add(e.getClass().getSimpleName());
                }
            }
            if (!response.isCommitted()) {
                response.getOutputStream()
                        .print(String.join(" ", results).replaceAll(" +", " ").strip());
            }
        }

        /** Completes the response by its length, while the servlet goes on. */
        private static void answer(HttpServletResponse response, List<String> results) throws IOException {
            String body = String.join(" ", results).strip();
            response.setContentLength(body.length());
            response.getOutputStream().print(body);
        }

        private static Object onRequest(
                HttpServletRequest request, HttpServletResponse response, String verb, String name, String value)
                throws IOException {
            return switch (verb) {
                case "version" -> version;
                case "user" -> request.getRemoteUser();
                case "exists" -> request.getSession(false) != null;
                case "requested" ->
                    request.getRequestedSessionId() + " valid=" + request.isRequestedSessionIdValid() + " cookie="
                            + request.isRequestedSessionIdFromCookie() + " url="
                            + request.isRequestedSessionIdFromURL();
                case "encode" -> response.encodeURL(request.getParameter("url"));
                case "commit" -> {
                    response.flushBuffer();
                    try {
                        request.getSession();
                    } catch (IllegalStateException e) {
                        event("too late for a session");
                    }
                    yield "";
                }
                case "wait" -> await(name);
                case "keepUser" -> done(() -> request.getSession().setAttribute("user", request.getUserPrincipal()));
                case "keptUser" -> ((Principal) request.getSession().getAttribute("user")).getName();
                case "swallow" -> {
                    try {
                        yield onSession(request.getSession(), name, null, null);
                    } catch (IllegalStateException e) {
                        yield "swallowed";
                    }
                }

                case "kept" -> onSession(KEPT.get("session"), name, value, "fromOutside");
                default -> onSession(request.getSession(), verb, name, value);
            };
        }

        @SuppressWarnings("unchecked")
        private static Object onSession(HttpSession session, String verb, String name, String value) {
            return switch (verb) {
                case "id" -> session.getId();
                case "new" -> session.isNew();
                case "created" -> session.getCreationTime();
                case "accessed" -> session.getLastAccessedTime();
                case "interval" -> session.getMaxInactiveInterval();
                case "timeout" -> done(() -> session.setMaxInactiveInterval(Integer.parseInt(name)));
                case "get" -> session.getAttribute(name);
                case "names" -> new TreeSet<String>(Collections.list(session.getAttributeNames()));
                case "set" -> done(() -> session.setAttribute(name, value));
                case "put" -> done(() -> session.setAttribute(name, make(value)));
                case "bind" -> done(() -> session.setAttribute(name, new Bound(value)));
                case "copy" -> done(() -> session.setAttribute(value, session.getAttribute(name)));
                case "wrap" ->
                    done(() -> session.setAttribute(value, new ArrayList<>(List.of(session.getAttribute(name)))));
                case "remove" -> done(() -> session.removeAttribute(name));
                case "invalidate" -> done(session::invalidate);
                case "keep" -> done(() -> KEPT.put("session", session));
                case "count" -> {
                    synchronized (session) {
                        Counter counter = (Counter) session.getAttribute(name);
                        yield counter instanceof Traveller traveller && traveller.connection == null
                                ? "passive"
                                : ++counter.count;
                    }
                }
                default -> throw new UnsupportedOperationException(verb);
            };
        }

        private static Object make(String kind) {
            return switch (kind) {
                case "counter" -> new Counter();
                case "traveller" -> new Traveller();
                case "unserialisable" -> new Object();
                case "holdsUnserialisable" -> new ArrayList<>(List.of(new Object()));
                case "novelty" -> new Novelty();
                case "refused" -> new BitSet();
                case "huge" -> new byte[200_000];
                case "table" -> {
                    // It comes back from the store with another capacity, and so with other bytes.
                    Map<String, String> table = new HashMap<>(4096);
                    table.put("key", "value");
                    yield table;
                }
                default -> throw new UnsupportedOperationException(kind);
            };
        }

        private static String await(String gate) throws IOException {
            event("waiting at " + gate);
            try {
                for (int i = 0; i < 12_000 && !Files.exists(folder.resolve(gate)); i++) {
                    Thread.sleep(10);
                }
            } catch (InterruptedException e) {
                throw new IOException(e);
            }
            return "";
        }

        private static String done(Runnable step) {
            step.run();
            return "";
        }
    }
}
