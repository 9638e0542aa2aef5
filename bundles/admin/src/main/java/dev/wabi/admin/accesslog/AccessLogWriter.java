package dev.wabi.admin.accesslog;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.http.ExchangeObserver;
import dev.wabi.api.http.ExchangeRecord;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Queues finished exchanges and writes them on a thread of its own. A request neither waits for the disk nor wakes that
 * thread; when the queue is full its line is dropped, and the server's log says so.
 */
final class AccessLogWriter implements ExchangeObserver {
    private static final Logger LOG = LoggerFactory.getLogger(AccessLogWriter.class);
    private static final long PAUSE_NANOS = 100_000_000;
    private static final long COMPLAINT_NANOS = 60_000_000_000L;
    private static final int BATCH_LINES = 256;
    private static final int RECORD_OVERHEAD = 256;

    interface Sink {
        void append(List<String> lines) throws IOException;
    }

    private final Sink sink;
    private final int maxQueuedBytes;
    private final CombinedFormat format = new CombinedFormat(ZoneId.systemDefault());
    private final Queue<ExchangeRecord> queue = new ConcurrentLinkedQueue<>();
    private final AtomicLong queuedBytes = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private final CountDownLatch drained = new CountDownLatch(1);
    private @Nullable BackgroundLoop loop;
    private volatile boolean stopped;
    private long nextComplaint = System.nanoTime();
    private @Nullable Throwable failure;

    AccessLogWriter(Sink sink, int maxQueuedBytes) {
        this.sink = sink;
        this.maxQueuedBytes = maxQueuedBytes;
    }

    void start() {
        loop = BackgroundLoop.start("wabi-access-log", this::writeOrPause);
    }

    /** Writes what is queued. Returns false if the disk hangs. */
    boolean stop() throws InterruptedException {
        stopped = true;
        try {
            return drained.await(5, TimeUnit.SECONDS);
        } finally {
            if (loop != null) {
                loop.close();
            }
        }
    }

    @Override
    public void finished(ExchangeRecord exchange) {
        if (queuedBytes.get() > maxQueuedBytes) {
            dropped.incrementAndGet();
        } else {
            queuedBytes.addAndGet(weight(exchange));
            queue.add(exchange);
        }
    }

    private void writeOrPause() {
        boolean last = stopped;
        if (!queue.isEmpty()) {
            writeBatch();
            complainOfLosses();
            return;
        }
        complainOfLosses();
        if (last) {
            drained.countDown();
        }
        LockSupport.parkNanos(PAUSE_NANOS);
        Thread.interrupted();
    }

    private void writeBatch() {
        List<String> lines = new ArrayList<>();
        while (lines.size() < BATCH_LINES && !queue.isEmpty()) {
            ExchangeRecord exchange = queue.remove();
            queuedBytes.addAndGet(-weight(exchange));
            lines.add(format.line(exchange));
        }
        try {
            sink.append(lines);
        } catch (IOException | OutOfMemoryError e) {
            failure = e;
            dropped.addAndGet(lines.size());
        }
    }

    private void complainOfLosses() {
        if (dropped.get() > 0 && (stopped || System.nanoTime() - nextComplaint >= 0)) {
            LOG.warn(
                    "The access log lost {} lines: {}",
                    dropped.getAndSet(0),
                    failure == null ? "the disk is too slow" : failure.toString());
            failure = null;
            nextComplaint = System.nanoTime() + COMPLAINT_NANOS;
        }
    }

    private static int weight(ExchangeRecord exchange) {
        return RECORD_OVERHEAD
                + exchange.method().length()
                + exchange.target().length()
                + lengthOf(exchange.referer())
                + lengthOf(exchange.userAgent());
    }

    private static int lengthOf(@Nullable String text) {
        return text == null ? 0 : text.length();
    }
}
