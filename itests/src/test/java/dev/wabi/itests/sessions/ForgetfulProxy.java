package dev.wabi.itests.sessions;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands for a NAT on loopback: it can forget its connections without a word to either side. */
final class ForgetfulProxy implements AutoCloseable {
    final List<Flow> flows = new CopyOnWriteArrayList<>();
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

    /** One connection through the proxy. */
    static final class Flow {
        volatile long lastUsedNanos = System.nanoTime();
        volatile boolean forgotten;
        volatile boolean closed;
        volatile boolean carriedSession;
    }

    ForgetfulProxy(int targetPort) throws IOException {
        background(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), targetPort);
                Flow flow = new Flow();
                flows.add(flow);
                background(() -> copy(flow, client, server));
                background(() -> copy(flow, server, client));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private static void copy(Flow flow, Socket from, Socket to) throws IOException {
        try (from;
                to) {
            byte[] buffer = new byte[16 * 1024];
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                if (!flow.forgotten) {
                    flow.lastUsedNanos = System.nanoTime();
                    flow.carriedSession |=
                            new String(buffer, 0, count, StandardCharsets.ISO_8859_1).contains("\r\ncreate\r\n");
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
        } finally {
            flow.closed = true;
        }
    }

    private static void background(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException closed) {
                // That is how each of these threads ends.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private interface Work {
        void run() throws IOException;
    }
}
