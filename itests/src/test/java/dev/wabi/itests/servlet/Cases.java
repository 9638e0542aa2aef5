package dev.wabi.itests.servlet;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.Callable;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** A servlet whose public methods are test cases: {@code /NAME} below its mapping runs the one of that name. */
public abstract class Cases extends HttpServlet {
    static String outcome(Callable<Object> call) {
        try {
            return String.valueOf(call.call());
        } catch (Exception thrown) {
            return thrown.getClass().getSimpleName();
        }
    }

    /** What a method returns, if anything, is the body. */
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws ServletException, IOException {
        Object included = request.getAttribute("javax.servlet.include.path_info");
        String name = (included != null ? included.toString() : request.getPathInfo()).split("/")[1];
        try {
            Object result = getClass()
                    .getMethod(name, HttpServletRequest.class, HttpServletResponse.class)
                    .invoke(this, request, response);
            if (result != null) {
                response.setContentType("text/plain;charset=UTF-8");
                response.getWriter().print(result);
            }
        } catch (InvocationTargetException thrown) {
            if (thrown.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            if (thrown.getCause() instanceof IOException failure) {
                throw failure;
            }
            throw (ServletException) thrown.getCause();
        } catch (ReflectiveOperationException unknown) {
            throw new ServletException(unknown);
        }
    }
}
