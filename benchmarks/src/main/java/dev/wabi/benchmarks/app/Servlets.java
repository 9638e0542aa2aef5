package dev.wabi.benchmarks.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;

/** The app's servlets and its filter. */
public final class Servlets {
    public static final String HELLO = "Hello, World!";

    /** A page of 60 KB in the pieces that a template would print, with a few letters beyond ASCII. */
    public static final List<String> REPORT = IntStream.range(0, 700)
            .mapToObj(i -> List.of(
                    "<tr class=\"order\"><td>",
                    Integer.toString(10_000 + i),
                    "</td><td>",
                    i % 10 == 0 ? "Zo\u00eb M\u00fcller" : "Ann Smith",
                    "</td><td class=\"amount\">",
                    i + ".50",
                    "</td></tr>\n"))
            .flatMap(List::stream)
            .toList();

    private Servlets() {}

    /** Answers 13 bytes, after the wait that its init parameter gives, if any. */
    public static final class Hello extends HttpServlet {
        private static final long serialVersionUID = 1L;
        private static final byte[] BODY = HELLO.getBytes(UTF_8);
        private long waitMillis;

        @Override
        public void init() {
            waitMillis = Long.parseLong(Objects.requireNonNullElse(getInitParameter("value"), "0"));
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            if (waitMillis > 0) {
                try {
                    Thread.sleep(waitMillis);
                } catch (InterruptedException e) {
                    throw new IOException(e);
                }
            }
            response.setContentType("text/plain");
            response.setContentLength(BODY.length);
            response.getOutputStream().write(BODY);
        }
    }

    /** Forwards, includes or writes, as its init parameter says. */
    public static final class Chain extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            switch (getInitParameter("value")) {
                case "forward" -> request.getRequestDispatcher("/view").forward(request, response);
                case "include" -> {
                    response.setContentType("text/html;charset=UTF-8");
                    response.getWriter().print("<p>filters: " + request.getAttribute("filters"));
                    request.getRequestDispatcher("/part").include(request, response);
                    response.getWriter().print("</p>");
                }
                default -> response.getWriter().print(", included");
            }
        }
    }

    public static final class Report extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentType("text/html;charset=UTF-8");
            PrintWriter out = response.getWriter();
            for (String piece : REPORT) {
                out.print(piece);
            }
        }
    }

    /** Answers with the number of bytes in the request's body. */
    public static final class Upload extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
            long bytes = request.getInputStream().transferTo(OutputStream.nullOutputStream());
            response.setContentType("text/plain");
            response.getWriter().print(bytes);
        }
    }

    public static final class Counter extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            HttpSession session = request.getSession();
            int count = session.getAttribute("count") instanceof Integer before ? before + 1 : 1;
            session.setAttribute("count", count);
            response.setContentType("text/plain");
            response.getWriter().print(count);
        }
    }

    public static final class Counting implements Filter {
        @Override
        public void init(FilterConfig config) {}

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            request.setAttribute("filters", request.getAttribute("filters") instanceof Integer before ? before + 1 : 1);
            chain.doFilter(request, response);
        }

        @Override
        public void destroy() {}
    }
}
