package dev.wabi.itests.servlet;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Enumeration;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Prints what it sees of a request, a {@code name=value} to a line. */
public class Echo extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setContentType("text/plain;charset=UTF-8");
        response.setHeader("X-Echo", "yes");
        PrintWriter out = response.getWriter();
        out.println("servlet=" + getServletName());
        out.println("uri=" + request.getRequestURI());
        out.println("context=" + request.getContextPath());
        out.println("servletPath=" + request.getServletPath());
        out.println("pathInfo=" + request.getPathInfo());
        out.println("query=" + request.getQueryString());
        out.println("x=" + Arrays.toString(request.getParameterValues("x")));
        for (Enumeration<?> names = request.getAttributeNames(); names.hasMoreElements(); ) {
            String name = (String) names.nextElement();
            out.println(name.replace("javax.servlet.", "") + "=" + request.getAttribute(name));
        }
    }
}
