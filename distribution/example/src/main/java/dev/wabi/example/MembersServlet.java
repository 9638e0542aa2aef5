package dev.wabi.example;

import java.io.IOException;
import java.util.Objects;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** The page behind the form login, and the pages on the way to it. */
public final class MembersServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final String HINT = "<p>Wabi ships with no users. On the console,"
            + " <code>web:adduser alice - member</code> adds one and prints a random password.</p>";

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String step = Objects.requireNonNullElse(request.getPathInfo(), "");
        if (step.equals("/out") && request.getMethod().equals("POST")) {
            request.getSession().invalidate();
            response.sendRedirect(request.getContextPath() + "/members");
        } else if (step.equals("/forbidden")) {
            logOut(new Page(request, response, "Login", "Members only")
                    .html("<p role=\"alert\">You lack the role member.</p>" + HINT));
        } else if (request.getServletPath().equals("/members")) {
            logOut(
                    new Page(request, response, "Login", "Welcome, " + request.getRemoteUser())
                            .html(
                                    "<p>A constraint in web.xml guards this page, and Wabi's file realm has checked your password.</p>"));
        } else {
            logIn(new Page(request, response, "Login", "Log in"), step.equals("/failed"));
        }
    }

    private static void logIn(Page page, boolean failed) {
        page.html(failed ? "<p role=\"alert\">That name and password do not match.</p>" : "")
                .html("<form method=\"post\" action=\"" + page.url("/j_security_check") + "\">")
                .html("""
                        <label>Name <input name="j_username" autocomplete="username" required autofocus></label>
                        <label>Password <input name="j_password" type="password" autocomplete="current-password" required></label>
                        <button>Log in</button>
                        </form>""")
                .html(HINT)
                .end();
    }

    private static void logOut(Page page) {
        page.html("<form method=\"post\" action=\"" + page.url("/login/out") + "\"><button>Log out</button></form>")
                .end();
    }
}
