import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;

/** Opens streams on {@link Ticker}, checks that each gets every event, and times other requests meanwhile. */
public final class StreamClients {
    private static final int ROUNDS = 5;
    private static final String BROWSER_HEADERS = """
            Host: localhost\r
            User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0 Safari/537.36\r
            Accept: text/event-stream\r
            Accept-Encoding: gzip, deflate, br, zstd\r
            Accept-Language: en-US,en;q=0.9\r
            Cache-Control: no-cache\r
            Referer: http://localhost/\r
            """;

    private final int port;

    private StreamClients(int port) {
        this.port = port;
    }

    public static void main(String[] arguments) throws Exception {
        new StreamClients(Integer.parseInt(arguments[0])).measure(Integer.parseInt(arguments[1]));
    }

    private void measure(int count) throws Exception {
        long before = Long.parseLong(get("/heap"));
        List<Socket> streams = new ArrayList<>();
        while (streams.size() < count) {
            Socket stream = send("GET /events HTTP/1.1\r\n" + BROWSER_HEADERS + "\r\n");
            requireOk(readUpTo(stream, "\r\n\r\n"));
            streams.add(stream);
        }
        FutureTask<Void> events = new FutureTask<>(() -> {
            for (int round = 0; round < ROUNDS; round++) {
                get("/publish");
                for (Socket stream : streams) {
                    readUpTo(stream, "\n\n\r\n");
                }
            }
            return null;
        });
        new Thread(events).start();
        List<Long> nanos = new ArrayList<>();
        do {
            long began = System.nanoTime();
            get("/hello");
            nanos.add(System.nanoTime() - began);
            Thread.sleep(5);
        } while (!events.isDone());
        events.get();
        long after = Long.parseLong(get("/heap"));
        nanos.sort(null);
        System.out.printf("%d streams got %d events each, on a server with %s threads%n", count, ROUNDS, get("/threads"));
        System.out.printf(
                "Live heap: %.0f MB before, %.0f MB with them, %.1f KB for each%n",
                before / 1e6, after / 1e6, (after - before) / 1e3 / count);
        System.out.printf(
                "%d other requests, all answered: median %.1f ms, slowest %.1f ms%n",
                nanos.size(), nanos.get(nanos.size() / 2) / 1e6, nanos.get(nanos.size() - 1) / 1e6);
    }

    private String get(String path) throws IOException {
        try (Socket socket = send("GET " + path + " HTTP/1.0\r\n\r\n")) {
            String response = new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
            requireOk(response);
            return response.substring(response.indexOf("\r\n\r\n") + 4);
        }
    }

    private Socket send(String request) throws IOException {
        Socket socket = new Socket("127.0.0.1", port);
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(request.getBytes(ISO_8859_1));
        return socket;
    }

    /** The server sends nothing further until it is asked to, so this reads nothing past the end. */
    private static String readUpTo(Socket socket, String end) throws IOException {
        byte[] buffer = new byte[512];
        String text = "";
        while (!text.endsWith(end)) {
            int length = socket.getInputStream().read(buffer);
            if (length < 0) {
                throw new EOFException("A stream has ended");
            }
            text += new String(buffer, 0, length, ISO_8859_1);
        }
        return text;
    }

    private static void requireOk(String response) throws IOException {
        if (!response.startsWith("HTTP/1.1 200")) {
            throw new IOException(response);
        }
    }
}
