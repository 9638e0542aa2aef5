package dev.wabi.itests.servlet;

import java.io.IOException;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Dispatches as the next value of the parameter {@code go} says: {@code forward:PATH}, {@code include:#NAME}... */
public class Relay extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        int hop = request.getAttribute("hop") == null ? 0 : (Integer) request.getAttribute("hop");
        request.setAttribute("hop", hop + 1);
        String[] step = request.getParameterValues("go")[hop].split(":", 2);
        RequestDispatcher dispatcher = step[1].startsWith("#")
                ? getServletContext().getNamedDispatcher(step[1].substring(1))
                : request.getRequestDispatcher(step[1]);
        if (step[0].equals("forward")) {
            dispatcher.forward(request, response);
        } else {
            dispatcher.include(request, response);
        }
    }
}
