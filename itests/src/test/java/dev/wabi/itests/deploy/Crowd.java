package dev.wabi.itests.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Visitors who each count in a session of their own, without pause, and note every wrong answer. */
public final class Crowd implements AutoCloseable {
    private static final int VISITORS = 4;

    private final Queue<String> faults = new ConcurrentLinkedQueue<>();
    private final AtomicIntegerArray counts = new AtomicIntegerArray(VISITORS);
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean leaving;

    Crowd(Wabi server, String contextPath) {
        this(server, contextPath, () -> "");
    }

    /** @param firstCookie gives each visitor a cookie to begin with, as {@code NAME=VALUE}, or nothing */
    public Crowd(Wabi server, String contextPath, Supplier<String> firstCookie) {
        for (int i = 0; i < VISITORS; i++) {
            int index = i;
            String cookie = firstCookie.get();
            threads.add(new Thread(() -> visit(server, contextPath, index, cookie)));
        }
        threads.forEach(Thread::start);
        awaitProgress();
    }

    /** Waits until each visitor has been answered once more. */
    public void awaitProgress() {
        for (int i = 0; i < VISITORS; i++) {
            int index = i;
            int before = counts.get(index);
            await().pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(2))
                    .pollInSameThread()
                    .atMost(Project.PATIENCE)
                    .until(() -> counts.get(index) > before || !faults.isEmpty());
        }
        assertThat(faults).isEmpty();
    }

    @Override
    public void close() {
        try {
            awaitProgress();
        } finally {
            leaving = true;
            threads.forEach(thread -> Unchecked.run(thread::join));
        }
        assertThat(faults).isEmpty();
    }

    /** On one raw connection, since an HTTP client would hide a dropped one by asking again. */
    private void visit(Wabi server, String contextPath, int index, String firstCookie) {
        try (RawClient client = server.connect()) {
            String cookie = firstCookie.isEmpty() ? "" : "Cookie: " + firstCookie + "\r\n";
            while (!leaving) {
                Reply reply = client.send(
                                "GET " + contextPath + "/probe/count HTTP/1.1\r\nHost: wabi\r\n" + cookie + "\r\n")
                        .read();
                String expected = Integer.toString(counts.get(index) + 1);
                if (reply.status() != 200 || !reply.body().equals(expected)) {
                    faults.add("expected " + expected + " but got " + reply);
                    return;
                }
                if (reply.header("Set-Cookie") != null) {
                    cookie = "Cookie: " + reply.header("Set-Cookie").split(";")[0] + "\r\n";
                }
                counts.incrementAndGet(index);
                LockSupport.parkNanos(1_000_000);
            }
        } catch (RuntimeException e) {
            faults.add(e.toString());
        }
    }
}
