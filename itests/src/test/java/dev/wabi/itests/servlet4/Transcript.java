package dev.wabi.itests.servlet4;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** What an app's calls gave or threw, a line for each. As a servlet it prints the lines of the topic in its query. */
public class Transcript extends HttpServlet {
    private static final List<String> LINES = new CopyOnWriteArrayList<>();

    /** A call without a result. */
    public interface Action {
        void run() throws Exception;
    }

    public static String outcome(Callable<?> call) {
        try {
            return String.valueOf(call.call());
        } catch (IllegalStateException thrown) {
            return "IllegalStateException";
        } catch (IOException thrown) {
            return "IOException";
        } catch (Exception thrown) {
            return thrown.getClass().getSimpleName();
        }
    }

    public static String attempt(Action action) {
        return outcome(() -> {
            action.run();
            return "done";
        });
    }

    /** @param label starts with its topic */
    public static void note(String label, Callable<?> call) {
        LINES.add(label + ": " + outcome(call));
    }

    public static void act(String label, Action action) {
        LINES.add(label + ": " + attempt(action));
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String topic = request.getQueryString() + " ";
        for (String line : LINES) {
            if (line.startsWith(topic)) {
                response.getWriter().print(line.substring(topic.length()) + "\n");
            }
        }
    }
}
