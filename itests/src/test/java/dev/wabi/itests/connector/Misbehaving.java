package dev.wabi.itests.connector;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Takes what the whole process shares. */
public class Misbehaving extends HttpServlet {
    private static final AtomicInteger SPINS = new AtomicInteger();

    private static volatile Object[] hoard;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        switch (request.getPathInfo()) {
            case "/fill-heap" -> fillHeap(request.getQueryString());
            case "/spin" -> spin();
            case "/sleep" -> response.setIntHeader("Spins", spinsDuringSleep());
            default -> System.exit(3);
        }
        response.getWriter().print("done");
    }

    /** Writes a second byte to the file once the heap is full, and lets go a second after the file is emptied. */
    private static void fillHeap(String signal) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(signal, "rw")) {
            // Linking these calls takes heap.
            file.write(0);
            LockSupport.parkNanos(file.length());
            for (int size = 1 << 16; size > 0; ) {
                try {
                    hoard = new Object[] {hoard, new byte[size]};
                } catch (OutOfMemoryError full) {
                    size /= 16;
                }
            }
            file.write(0);
            while (file.length() > 0) {
                LockSupport.parkNanos(10_000_000);
            }
            LockSupport.parkNanos(1_000_000_000);
        } finally {
            hoard = null;
        }
    }

    private static int spinsDuringSleep() {
        int before = SPINS.get();
        LockSupport.parkNanos(10_000_000);
        return SPINS.get() - before;
    }

    private static void spin() {
        SPINS.incrementAndGet();
        long end = System.nanoTime() + 2_000_000;
        while (System.nanoTime() - end < 0) {
            Thread.onSpinWait();
        }
    }
}
