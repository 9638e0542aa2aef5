import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.servlet.AsyncContext;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Holds event streams, each with a session, and sends an event to all of them when it is asked to. */
@WebServlet(value = "/*", asyncSupported = true)
public class Ticker extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient Queue<AsyncContext> streams = new ConcurrentLinkedQueue<>();

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        switch (request.getPathInfo()) {
            case "/events" -> {
                request.getSession();
                response.setContentType("text/event-stream");
                AsyncContext stream = request.startAsync();
                stream.setTimeout(0);
                streams.add(stream);
                response.flushBuffer();
            }
            case "/publish" -> {
                for (AsyncContext stream : streams) {
                    stream.getResponse().getWriter().print("data: " + "x".repeat(100) + "\n\n");
                    stream.getResponse().flushBuffer();
                }
            }
            case "/heap" -> {
                System.gc();
                response.getWriter()
                        .print(ManagementFactory.getMemoryMXBean()
                                .getHeapMemoryUsage()
                                .getUsed());
            }
            case "/threads" ->
                response.getWriter().print(ManagementFactory.getThreadMXBean().getThreadCount());
            default -> response.getWriter().print("hello");
        }
    }
}
