package dev.wabi.dispatcher.app;

import dev.wabi.api.http.ClientException;
import dev.wabi.api.http.Continuation;
import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.ResponseHead;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Lets a probe be answered asynchronously without the connector. The probing thread waits, and keeps the time. */
final class ProbeContinuation implements Continuation {
    private final Exchange probe;
    private final Listener listener;
    private final Map<Runnable, Long> timers = new HashMap<>();
    private boolean ended;

    ProbeContinuation(Exchange probe, Listener listener) {
        this.probe = probe;
        this.listener = listener;
    }

    void expire() {
        listener.expired();
    }

    void awaitEnd() throws InterruptedIOException {
        try {
            for (Runnable due = awaitTimer(); due != null; due = awaitTimer()) {
                due.run();
            }
        } catch (InterruptedException interrupted) {
            expire();
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The probe was given up");
        }
    }

    /** Returns null at the end. */
    private synchronized @Nullable Runnable awaitTimer() throws InterruptedException {
        while (!ended) {
            long now = System.nanoTime();
            long nearest = Long.MAX_VALUE;
            for (Map.Entry<Runnable, Long> timer : timers.entrySet()) {
                Runnable callback = timer.getKey();
                nearest = Math.min(nearest, timer.getValue() - now);
                if (nearest <= 0) {
                    timers.remove(callback);
                    return callback;
                }
            }
            TimeUnit.NANOSECONDS.timedWait(this, nearest);
        }
        return null;
    }

    @Override
    public void execute(Runnable task) {
        Thread thread = new Thread(null, task, "wabi-probe", 0, false);
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public synchronized Runnable schedule(Runnable callback, long nanos) {
        timers.put(callback, System.nanoTime() + nanos);
        notifyAll();
        return () -> cancel(callback);
    }

    private synchronized void cancel(Runnable callback) {
        timers.remove(callback);
    }

    @Override
    public boolean isReadable(Runnable callback) {
        return true;
    }

    @Override
    public boolean isWritable(Runnable callback) {
        return true;
    }

    @Override
    public void setBlockingWrites(boolean blocking) {
        // What is written is dropped at once.
    }

    @Override
    public OutputStream switchProtocols(ResponseHead head) throws IOException {
        probe.sendStream(head, -1).close();
        throw new ClientException(400, "A probe speaks only HTTP");
    }

    @Override
    public synchronized void end() {
        ended = true;
        notifyAll();
    }
}
