package dev.wabi.itests.connector;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.concurrent.locks.LockSupport;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Takes what the whole process shares. */
public class Misbehaving extends HttpServlet {
    private static volatile Object[] hoard;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        switch (request.getPathInfo()) {
            case "/fill-heap" -> fillHeap(request.getQueryString());
            case "/spin" -> spin();
            case "/sleep" -> LockSupport.parkNanos(10_000_000);
            default -> System.exit(3);
        }
        response.getWriter().print("done");
    }

    /** Writes a byte to the file once the heap is full, and keeps it full for a second. */
    private static void fillHeap(String signal) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(signal, "rw")) {
            // Linking these calls takes heap.
            file.write(0);
            LockSupport.parkNanos(System.nanoTime() & 1);
            for (int size = 1 << 16; size > 0; ) {
                try {
                    hoard = new Object[] {hoard, new byte[size]};
                } catch (OutOfMemoryError full) {
                    size /= 16;
                }
            }
            file.write(0);
            LockSupport.parkNanos(1_000_000_000);
        } finally {
            hoard = null;
        }
    }

    private static void spin() {
        long end = System.nanoTime() + 2_000_000;
        while (System.nanoTime() - end < 0) {
            Thread.onSpinWait();
        }
    }
}
