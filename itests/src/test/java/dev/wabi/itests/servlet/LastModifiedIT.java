package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SRV.2.1.3. */
class LastModifiedIT {
    private static final Wabi WABI = Wabi.shared();

    public static class Dated extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            super.service(
                    request.getParameter("wrap") == null ? request : new HttpServletRequestWrapper(request), response);
        }

        @Override
        protected long getLastModified(HttpServletRequest request) {
            return 1000;
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(Cases.outcome(() -> request.getDateHeader("If-Modified-Since")));
        }
    }

    /** Calls a servlet that the container does not know, as frameworks do, or else the default one. */
    public static class Delegating extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            if (request.getServletPath().equals("/inner")) {
                new Dated().service((ServletRequest) request, response);
            } else {
                getServletContext().getNamedDispatcher("default").forward(request, response);
            }
        }

        @Override
        protected long getLastModified(HttpServletRequest request) {
            return 1000;
        }
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/last-modified",
                Fixtures.war()
                        .servlet(Dated.class, "/")
                        .servlet(Delegating.class, "/inner", "*.txt")
                        .file("a.txt", "file"));
    }

    @Test
    void aLaterDateGets304() {
        assertThat(since("/last-modified/a", "Sun, 06 Nov 1994 08:49:37 GMT").status())
                .isEqualTo(304);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/last-modified/a", "/last-modified/a?wrap", "/last-modified/inner"})
    void aMalformedDateIsIgnoredUnlessTheAppAsksForIt(String target) {
        assertThat(since(target, "0").ok()).isEqualTo("IllegalArgumentException");
    }

    @Test
    void itIsIgnoredOnTheWayToAFileToo() {
        assertThat(since("/last-modified/a.txt", "0").ok()).isEqualTo("file");
    }

    private static Reply since(String target, String date) {
        return WABI.visitor().send("GET", target, null, "If-Modified-Since", date);
    }
}
