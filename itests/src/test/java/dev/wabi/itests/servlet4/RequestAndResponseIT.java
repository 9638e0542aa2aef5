package dev.wabi.itests.servlet4;

import static dev.wabi.itests.servlet.Fixtures.servlet;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static dev.wabi.itests.servlet4.Transcript.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.servlet.Cases;
import dev.wabi.itests.sessions.RedisServer;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.servlet.DispatcherType;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletException;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletMapping;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionIdListener;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The methods that Servlet 3.0 to 4.0 add to requests, responses and sessions, but for async, uploads and logins. */
class RequestAndResponseIT {
    private static final Wabi WABI = Wabi.sharedServlet4();

    public static class Mapped extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            String go = request.getDispatcherType() == DispatcherType.REQUEST ? request.getQueryString() : null;
            switch (String.valueOf(go)) {
                case "forward" -> request.getRequestDispatcher("/a/b.ext").forward(request, response);
                case "include" -> request.getRequestDispatcher("/a/b.ext").include(request, response);
                case "named" -> getServletContext().getNamedDispatcher("other").forward(request, response);
                case "error" -> response.sendError(418);
                case "throw" -> throw new IllegalStateException("on purpose");
                default ->
                    response.getWriter()
                            .print(request.getDispatcherType() + " " + describe(request.getHttpServletMapping())
                                    + " forward=" + describe(request.getAttribute(RequestDispatcher.FORWARD_MAPPING))
                                    + " include=" + describe(request.getAttribute(RequestDispatcher.INCLUDE_MAPPING)));
            }
        }

        private static String describe(Object value) {
            return value instanceof HttpServletMapping mapping
                    ? String.join(
                            "|",
                            mapping.getMappingMatch().name(),
                            mapping.getPattern(),
                            mapping.getMatchValue(),
                            mapping.getServletName())
                    : "-";
        }
    }

    public static class Methods extends Cases implements HttpSessionIdListener {
        public Object headers(HttpServletRequest request, HttpServletResponse response) {
            response.setStatus(201);
            response.addHeader("X-Two", "1");
            response.addHeader("x-two", "2");
            response.getHeaders("X-Two").clear();
            Cookie cookie = new Cookie("secret", "1");
            cookie.setHttpOnly(true);
            response.addCookie(cookie);
            return response.getStatus() + " " + response.getHeader("X-TWO") + " " + response.getHeaders("X-Two") + " "
                    + response.getHeader("absent") + " " + response.getHeaders("absent") + " "
                    + response.getHeaderNames().contains("X-Two") + " " + response.getHeader("Set-Cookie");
        }

        public Object length(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentLengthLong(2);
            response.getOutputStream().print(request.getContentLengthLong() + "cut");
            return null;
        }

        public Object encodings(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentType("text/html");
            response.getWriter()
                    .print(request.getCharacterEncoding() + " " + request.getParameter("word") + " "
                            + response.getCharacterEncoding());
            return null;
        }

        public Object reset(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getOutputStream().print("gone");
            response.reset();
            return "written";
        }

        public Object misc(HttpServletRequest request, HttpServletResponse response) {
            return (request.getServletContext() == getServletContext()) + " " + request.newPushBuilder() + " "
                    + outcome(request::changeSessionId);
        }

        public Object rename(HttpServletRequest request, HttpServletResponse response) {
            HttpSession session = request.getSession();
            String before = session.getId();
            String after = request.changeSessionId();
            return after.equals(session.getId()) + " " + after.equals(before) + " "
                    + request.isRequestedSessionIdValid() + " "
                    + (before + ">" + after).equals(session.getAttribute("renamed"));
        }

        public Object renamed(HttpServletRequest request, HttpServletResponse response) {
            return request.getSession(false) == null
                    ? "no session"
                    : request.getSession().getAttribute("renamed");
        }

        @Override
        public void sessionIdChanged(HttpSessionEvent event, String oldId) {
            event.getSession()
                    .setAttribute("renamed", oldId + ">" + event.getSession().getId());
        }
    }

    private static Archive app() {
        return Servlet4Apps.war()
                .classes(Cases.class, Mapped.class)
                .servlet(Methods.class, "/methods/*")
                .listener(Methods.class)
                .declare(servlet("one", Mapped.class, "", "", "/", "/exact", "/path/*"))
                .declare(servlet("other", Mapped.class, "", "*.ext"))
                .declare(servlet("off", Mapped.class, tag("enabled", false), "/off"))
                .declare(tag("error-page", tag("location", "/error.ext")))
                .declare(tag("request-character-encoding", "UTF-8") + tag("response-character-encoding", "UTF-8"))
                .declare("<distributable/>");
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy("/four", app());
    }

    @ParameterizedTest
    @CsvSource({
        "/, REQUEST CONTEXT_ROOT|||one forward=- include=-",
        "/else/where, REQUEST DEFAULT|/||one forward=- include=-",
        "/off, ERROR EXTENSION|*.ext|error|other forward=EXACT|/off|off|off include=-",
        "/exact, REQUEST EXACT|/exact|exact|one forward=- include=-",
        "/path/x/y, REQUEST PATH|/path/*|x/y|one forward=- include=-",
        "/path, REQUEST PATH|/path/*||one forward=- include=-",
        "/x/y.ext, REQUEST EXTENSION|*.ext|x/y|other forward=- include=-",
        "/exact?forward, FORWARD EXTENSION|*.ext|a/b|other forward=EXACT|/exact|exact|one include=-",
        "/exact?include, INCLUDE EXACT|/exact|exact|one forward=- include=EXTENSION|*.ext|a/b|other",
        "/exact?named, FORWARD EXACT|/exact|exact|one forward=- include=-",
        "/exact?error, ERROR EXTENSION|*.ext|error|other forward=EXACT|/exact|exact|one include=-",
        "/exact?throw, ERROR EXTENSION|*.ext|error|other forward=EXACT|/exact|exact|one include=-"
    })
    void theMappingFollowsTheDispatch(String target, String expected) {
        assertThat(WABI.get("/four" + target).body()).isEqualTo(expected);
    }

    @Test
    void aResponseShowsItsHead() {
        assertThat(WABI.get("/four/methods/headers").body()).isEqualTo("201 1 [1, 2] null [] true secret=1; HttpOnly");
        assertThat(WABI.visitor().post("/four/methods/length", "ten=123456").ok())
                .isEqualTo("10");
        assertThat(WABI.get("/four/methods/reset").ok()).isEqualTo("written");
        assertThat(WABI.get("/four/methods/misc").ok()).isEqualTo("true null IllegalStateException");
    }

    @Test
    void theAppsEncodingsHoldWhereNoneIsNamed() {
        Reply reply = WABI.visitor().post("/four/methods/encodings", "word=gr%C3%BCn");
        assertThat(reply.header("Content-Type")).isEqualTo("text/html;charset=UTF-8");
        assertThat(reply.ok()).isEqualTo("UTF-8 grün UTF-8");
    }

    @Test
    void aSessionGetsANewIdAndItsListenersHearOfIt() {
        checkRenaming(WABI);
    }

    @Test
    void aSessionInRedisDoesToo() {
        try (RedisServer redis = RedisServer.with();
                Wabi node = Wabi.launch()
                        .options("--servlet-api", "4.0", "--sessions", redis.url())
                        .deploy("four.war", app())
                        .start()) {
            checkRenaming(node);
        }
    }

    private static void checkRenaming(Wabi wabi) {
        Visitor visitor = wabi.visitor();
        visitor.get("/four/methods/rename").ok();
        String before = visitor.cookie("JSESSIONID");
        assertThat(visitor.get("/four/methods/rename").ok()).isEqualTo("true false true true");
        assertThat(visitor.get("/four/methods/renamed").ok()).isEqualTo(before + ">" + visitor.cookie("JSESSIONID"));
        assertThat(wabi.get("/four/methods/renamed", "Cookie", "JSESSIONID=" + before)
                        .ok())
                .isEqualTo("no session");
    }
}
