package dev.wabi.itests.connector;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/**
 * Reads, answers and pauses as the seed in the query decides. An early answer cannot tell whether the request arrived
 * whole, so a request without a query gets the tally of that.
 */
public class Scripted extends HttpServlet {
    private final AtomicInteger intact = new AtomicInteger();
    private final Queue<String> faults = new ConcurrentLinkedQueue<>();

    /** Half of the heads are past the size at which the server stops reading ahead. */
    static String cookie(long seed) {
        Random random = new Random(seed + 1);
        return "c=" + Long.toHexString(seed).repeat(random.nextBoolean() ? 1 : 130 + random.nextInt(500));
    }

    static byte[] requestBody(long seed) {
        return bytes(new Random(seed + 2));
    }

    static byte[] responseBody(long seed) {
        return bytes(new Random(seed + 3));
    }

    /** Mostly none, sometimes as long as a hand-over between threads, and rarely far longer. */
    static void pause(Random random) {
        int kind = random.nextInt(100);
        LockSupport.parkNanos(kind < 70 ? 0 : random.nextInt(kind < 99 ? 600_000 : 20_000_000));
    }

    /** How many of the bytes that are left go into the next write. */
    static int cut(Random random, int left) {
        int[] scales = {10, 3000, 20_000, 200_000};
        return Math.min(left, 1 + random.nextInt(scales[random.nextInt(scales.length)]));
    }

    private static byte[] bytes(Random random) {
        int[] scales = {1, 100, 100, 3000, 20_000, 20_000, 150_000, 600_000};
        byte[] bytes = new byte[random.nextInt(scales[random.nextInt(1 << 20) % scales.length])];
        random.nextBytes(bytes);
        return bytes;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getQueryString() == null) {
            response.getWriter().print(intact + " intact, faults: " + faults);
            return;
        }
        long seed = Long.parseLong(request.getQueryString());
        try {
            if (follow(seed, request, response)) {
                intact.incrementAndGet();
            } else {
                faults.add(seed + " differs");
            }
        } catch (IOException e) {
            faults.add(seed + " " + e);
        }
    }

    private static boolean follow(long seed, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Random random = new Random(seed);
        int order = random.nextInt(5);
        boolean readsFirst = order < 3;
        boolean readsLast = order == 3;
        boolean same = cookie(seed).equals(request.getHeader("Cookie"));
        pause(random);
        same &= !readsFirst || read(request, requestBody(seed), random);
        write(response, responseBody(seed), random);
        same &= !readsLast || read(request, requestBody(seed), random);
        LockSupport.parkNanos(random.nextInt(600_000));
        return same;
    }

    private static boolean read(HttpServletRequest request, byte[] expected, Random random) throws IOException {
        byte[] received = new byte[expected.length];
        for (int at = 0; at < received.length; pause(random)) {
            int count = request.getInputStream().read(received, at, cut(random, received.length - at));
            if (count < 0) {
                return false;
            }
            at += count;
        }
        return request.getInputStream().read() < 0 && Arrays.equals(received, expected);
    }

    private static void write(HttpServletResponse response, byte[] body, Random random) throws IOException {
        if (random.nextBoolean()) {
            response.setContentLength(body.length);
        }
        try (OutputStream out = response.getOutputStream()) {
            for (int at = 0; at < body.length; pause(random)) {
                int count = cut(random, body.length - at);
                out.write(body, at, count);
                at += count;
                if (random.nextInt(4) == 0) {
                    out.flush();
                }
            }
        }
    }
}
