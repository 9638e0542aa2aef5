package dev.wabi.sessions.redis;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.session.SessionUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Joins the calls of many threads. A call leaves at once if no other is under way. Those that come meanwhile leave
 * together, sent by the first of their threads.
 */
final class Batcher<C> {
    /** So long a batch waits for the one before it. Then it leaves all the same, since Redis may be far or a connection dead. */
    private static final long PATIENCE_NANOS = 2_000_000;
    /** Redis serves nobody else while it runs a batch. */
    private static final int MAX_CALLS = 128;

    private final Function<List<C>, List<?>> transport;
    private @Nullable Batch<C> filling;
    private int underWay;

    /** @param transport gives one reply for each call, or throws for all of them */
    Batcher(Function<List<C>, List<?>> transport) {
        this.transport = transport;
    }

    /** Returns the call's reply. An interrupt is meant for the app, so it is kept and has no effect here. */
    Object call(C call) {
        Batch<C> batch;
        int place;
        synchronized (this) {
            batch = filling != null ? filling : new Batch<>();
            place = batch.add(call);
            filling = place + 1 < MAX_CALLS ? batch : null;
        }
        boolean interrupted = Thread.interrupted();
        try {
            if (place == 0) {
                long deadline = System.nanoTime() + PATIENCE_NANOS;
                while (!tryDepart(batch, deadline)) {
                    LockSupport.parkNanos(this, deadline - System.nanoTime());
                    interrupted |= Thread.interrupted();
                }
                send(batch);
            }
            while (!batch.done) {
                LockSupport.park(this);
                interrupted |= Thread.interrupted();
            }
            return batch.reply(place);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private synchronized boolean tryDepart(Batch<C> batch, long deadline) {
        if (filling == batch) {
            if (underWay > 0 && System.nanoTime() - deadline < 0) {
                return false;
            }
            filling = null;
        }
        underWay++;
        return true;
    }

    private void send(Batch<C> batch) {
        try {
            batch.replies = transport.apply(batch.calls);
        } catch (RuntimeException | Error e) {
            batch.failure = e;
            throw e;
        } finally {
            // In this order, the next calls of those threads can still join the next batch.
            batch.wakeOthers();
            LockSupport.unpark(arrive());
        }
    }

    /** Returns the thread whose batch may leave now. */
    private synchronized @Nullable Thread arrive() {
        return --underWay == 0 && filling != null ? filling.threads.get(0) : null;
    }

    private static final class Batch<C> {
        final List<C> calls = new ArrayList<>();
        final ArrayList<Thread> threads = new ArrayList<>();

        @Nullable
        List<?> replies;

        @Nullable
        Throwable failure;

        volatile boolean done;

        /** A full heap leaves it as it was. */
        int add(C call) {
            int place = calls.size();
            threads.ensureCapacity(place + 1);
            calls.add(call);
            threads.add(Thread.currentThread());
            return place;
        }

        void wakeOthers() {
            done = true;
            for (int i = 1; i < threads.size(); i++) {
                LockSupport.unpark(threads.get(i));
            }
        }

        Object reply(int place) {
            if (failure != null) {
                throw new SessionUnavailableException(String.valueOf(failure.getMessage()), failure);
            }
            return requireNonNull(replies).get(place);
        }
    }
}
