package dev.wabi.itests.deploy;

import java.beans.IntrospectionException;
import java.beans.Introspector;
import java.io.IOException;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Properties;
import java.util.ResourceBundle;
import java.util.Timer;
import java.util.TimerTask;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** A servlet that leaves its classes wherever ordinary apps do. */
public class Clinging extends HttpServlet {
    private static final ThreadLocal<Object> ON_THE_WORKER = new ThreadLocal<>();

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        try {
            ON_THE_WORKER.set(this);
            Introspector.getBeanInfo(Bean.class);
            request.getSession().setAttribute("bean", new Bean());
            if (request.getParameter("thread") != null) {
                new Timer(request.getParameter("thread")).schedule(new Chore(), 3_600_000);
            }
            Class.forName(OwnDriver.class.getName());
            boolean own = DriverManager.getDriver("jdbc:own:") instanceof OwnDriver;
            response.getWriter().print(ResourceBundle.getBundle("words").getString("word") + " " + own);
        } catch (IntrospectionException | SQLException | ClassNotFoundException e) {
            throw new ServletException(e);
        }
    }

    public static class Bean implements Serializable {
        public int getSize() {
            return 1;
        }
    }

    public static class Chore extends TimerTask {
        @Override
        public void run() {}
    }

    /** Registers itself and never leaves, as drivers do. */
    public static class OwnDriver implements Driver {
        static {
            try {
                DriverManager.registerDriver(new OwnDriver());
            } catch (SQLException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public boolean acceptsURL(String url) {
            return url.startsWith("jdbc:own:");
        }

        @Override
        public Connection connect(String url, Properties info) {
            return null;
        }

        @Override
        public DriverPropertyInfo[] getPropertyInfo(String url, Properties info) {
            return new DriverPropertyInfo[0];
        }

        @Override
        public int getMajorVersion() {
            return 1;
        }

        @Override
        public int getMinorVersion() {
            return 0;
        }

        @Override
        public boolean jdbcCompliant() {
            return false;
        }

        @Override
        public java.util.logging.Logger getParentLogger() {
            return null;
        }
    }
}
