package dev.wabi.itests.deploy;

import dev.wabi.itests.support.Archive;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URL;
import java.util.Collection;
import java.util.Hashtable;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.event.Event;
import org.osgi.service.event.EventHandler;

/** A servlet that shows what the rest of the framework sees of web bundles. */
public class Observer extends HttpServlet implements EventHandler {
    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private BundleContext context;

    static Archive bundle(String contextPath) {
        return Archive.wab("observer", contextPath)
                .header("Import-Package", "javax.servlet,javax.servlet.http,org.osgi.framework,org.osgi.service.event")
                .servlet(Observer.class, "/*");
    }

    @Override
    public void init() {
        context = (BundleContext) getServletContext().getAttribute("osgi-bundlecontext");
        context.registerService(
                EventHandler.class, this, new Hashtable<>(Map.of("event.topics", "org/osgi/service/web/*")));
    }

    @Override
    public void handleEvent(Event event) {
        events.add(event);
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        PrintWriter out = response.getWriter();
        String question = request.getPathInfo();
        try {
            Bundle bundle = context.getBundle(Long.parseLong(request.getParameter("id")));
            switch (question) {
                case "/events" ->
                    events.stream()
                            .filter(event ->
                                    event.getProperty("bundle.id").toString().equals(request.getParameter("id")))
                            .forEach(event -> out.println(
                                    event.getTopic() + " " + describe(event.getPropertyNames(), event::getProperty)));
                case "/services" ->
                    Stream.ofNullable(bundle.getRegisteredServices())
                            .flatMap(Stream::of)
                            .filter(service -> context.getService(service) instanceof ServletContext)
                            .forEach(service -> out.println(describe(service.getPropertyKeys(), service::getProperty)));
                case "/header" -> out.print(bundle.getHeaders().get(request.getParameter("q")));
                case "/entry" -> out.print(bundle.getEntry(request.getParameter("q")) != null);
                case "/class" ->
                    out.print(bundle.loadClass(request.getParameter("q")).getName());
                case "/active" -> out.print(bundle.getState() == Bundle.ACTIVE);
                case "/url" -> {
                    URL url = new URL(request.getParameter("q"));
                    out.print(url.getProtocol() + " " + url.getPath() + " " + url.getQuery());
                }
                default -> throw new IllegalArgumentException(question);
            }
        } catch (ClassNotFoundException e) {
            throw new ServletException(e);
        }
    }

    private static Map<String, String> describe(String[] names, Function<String, Object> values) {
        Map<String, String> described = new TreeMap<>();
        for (String name : names) {
            Object value = values.apply(name);
            described.put(
                    name,
                    value instanceof Bundle
                            ? "Bundle"
                            : value instanceof Collection
                                    ? value.toString()
                                    : value.getClass().getSimpleName() + ":" + value);
        }
        return described;
    }
}
