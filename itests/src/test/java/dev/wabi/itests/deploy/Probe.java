package dev.wabi.itests.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import javax.servlet.ServletContext;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;

/** Reports what an app sees. The path info says what is asked, and the query is the argument. */
public class Probe extends HttpServlet {
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Object answer;
        try {
            answer = answer(request.getPathInfo().substring(1), request.getParameter("q"), request);
        } catch (ReflectiveOperationException | InterruptedException | LinkageError e) {
            answer = e.getClass().getSimpleName();
        }
        response.setContentType("text/plain;charset=UTF-8");
        response.getWriter().print(answer);
    }

    private Object answer(String question, String argument, HttpServletRequest request)
            throws IOException, ReflectiveOperationException, InterruptedException {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        ServletContext context = getServletContext();
        return switch (question) {
            case "version" -> read(loader.getResource("version"));
            case "count" -> count(request.getSession());
            case "slow" -> {
                Files.writeString(Path.of(argument + ".entered"), "");
                while (!Files.exists(Path.of(argument))) {
                    Thread.sleep(20);
                }
                yield read(loader.getResource("version"));
            }
            case "class" -> loader.loadClass(argument).getName();
            case "owner" ->
                loader.loadClass(argument).getClassLoader() == getClass().getClassLoader() ? "app" : "other";
            case "read" -> read(loader.getResource(argument));
            case "urls" -> Collections.list(loader.getResources(argument));
            case "resource" -> read(context.getResource(argument));
            case "url" -> context.getResource(argument);
            case "paths" -> new TreeSet<Object>((Set<?>) context.getResourcePaths(argument));
            case "realPath" -> context.getRealPath(argument);
            case "param" -> context.getInitParameter(argument);
            case "attribute" -> context.getAttribute(argument);
            case "property" -> System.getProperty(argument);
            case "random" ->
                java.util.random.RandomGenerator.of("L64X128MixRandom")
                        .getClass()
                        .getSimpleName();
            default -> throw new IllegalArgumentException(question);
        };
    }

    private static int count(HttpSession session) {
        Integer before = (Integer) session.getAttribute("count");
        int count = before == null ? 1 : before + 1;
        session.setAttribute("count", count);
        return count;
    }

    private static String read(URL url) throws IOException {
        if (url == null) {
            return null;
        }
        try (InputStream in = url.openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
