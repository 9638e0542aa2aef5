package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.servlet.ServletException;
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

    @BeforeAll
    static void deploy() {
        WABI.deploy("/last-modified", Fixtures.war().servlet(Dated.class, "/"));
    }

    @Test
    void aLaterDateGets304() {
        assertThat(since("/last-modified/a", "Sun, 06 Nov 1994 08:49:37 GMT").status())
                .isEqualTo(304);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/last-modified/a", "/last-modified/a?wrap"})
    void aMalformedDateIsIgnoredUnlessTheAppAsksForIt(String target) {
        assertThat(since(target, "0").ok()).isEqualTo("IllegalArgumentException");
    }

    private static Reply since(String target, String date) {
        return WABI.visitor().send("GET", target, null, "If-Modified-Since", date);
    }
}
