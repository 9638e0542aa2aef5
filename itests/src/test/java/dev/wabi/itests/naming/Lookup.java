package dev.wabi.itests.naming;

import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import javax.naming.InitialContext;
import javax.naming.NameClassPair;
import javax.naming.NamingException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.sql.DataSource;

/** A servlet that looks up the parameter {@code name}, lists {@code list}, or sends {@code sql} to a data source. */
public class Lookup extends HttpServlet {
    private final Map<String, DataSource> kept = new ConcurrentHashMap<>();

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setContentType("text/plain;charset=UTF-8");
        try {
            response.getWriter().print(answer(request));
        } catch (NamingException | SQLException failure) {
            response.getWriter().print(failure);
        }
    }

    private String answer(HttpServletRequest request) throws NamingException, SQLException {
        if (request.getParameter("list") != null) {
            return Collections.list(new InitialContext().list("java:comp/env/" + request.getParameter("list"))).stream()
                    .map(NameClassPair::getName)
                    .collect(Collectors.joining(","));
        }
        String name = request.getParameter("name");
        if (request.getParameter("sql") == null) {
            return describe(name);
        }
        if (!kept.containsKey(name)) {
            kept.put(name, InitialContext.doLookup("java:comp/env/" + name));
        }
        try (Connection connection = kept.get(name).getConnection();
                ResultSet rows = connection.createStatement().executeQuery(request.getParameter("sql"))) {
            rows.next();
            return rows.getString(1);
        }
    }

    public static String describe(String name) {
        try {
            Object value = new InitialContext().lookup("java:comp/env/" + name);
            return value.getClass().getSimpleName() + " " + value;
        } catch (NamingException failure) {
            return failure.toString();
        }
    }
}
