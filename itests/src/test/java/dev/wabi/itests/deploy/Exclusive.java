package dev.wabi.itests.deploy;

import java.io.RandomAccessFile;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Timer;
import java.util.TimerTask;
import javax.management.ObjectName;
import javax.management.StandardMBean;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Takes what the parameter {@code take} names, as {@code KIND=WHAT}: at the start, or in a request. */
public class Exclusive extends HttpServlet implements ServletContextListener {
    private static AutoCloseable held = () -> {};

    public interface CountMBean {
        int getCount();
    }

    public static class Count implements CountMBean {
        @Override
        public int getCount() {
            return 1;
        }
    }

    public static class Idle extends TimerTask {
        @Override
        public void run() {}
    }

    @Override
    public void contextInitialized(ServletContextEvent event) {
        take(event.getServletContext().getInitParameter("take"));
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {
        take(request.getParameter("take"));
    }

    /** It leaves its MBeans and its hook behind, as many apps do. */
    @Override
    public void contextDestroyed(ServletContextEvent event) {
        try {
            held.close();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    private static void take(String order) {
        String what = order.substring(order.indexOf('=') + 1);
        try {
            switch (order.split("=")[0]) {
                case "lock" -> {
                    RandomAccessFile file = new RandomAccessFile(what, "rw");
                    held = file;
                    file.getChannel().lock();
                }
                case "port" -> held = new ServerSocket(Integer.parseInt(what), 1, InetAddress.getLoopbackAddress());
                case "library" -> System.load(what);
                case "mbean" -> register(new Count(), what);
                case "wrapped" -> register(new StandardMBean(new Count(), CountMBean.class), what);
                case "hashed" -> register(new Count(), what + System.nanoTime());
                case "hook" -> Runtime.getRuntime().addShutdownHook(new Thread(new Idle()));
                case "thread" -> new Timer(what).schedule(new Idle(), 3_600_000);
                default -> new ServerSocket().close();
            }
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    private static void register(Object bean, String name) throws Exception {
        ManagementFactory.getPlatformMBeanServer().registerMBean(bean, new ObjectName("test:name=" + name));
    }
}
