package dev.wabi.manager.access;

import java.io.IOException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** The error page for 401 and 403, which says how to get in. */
public final class LoginHelpServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setContentType("text/plain;charset=utf-8");
        response.getWriter().print("""
                FAIL - Log in with the role manager-gui for the page, or manager-script for /manager/text/.

                There is no default user. Add one on the server, and it prints the password:

                    bin/wabi exec web:adduser NAME - manager-gui
                """);
    }
}
