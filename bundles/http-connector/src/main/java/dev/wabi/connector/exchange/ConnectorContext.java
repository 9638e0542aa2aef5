package dev.wabi.connector.exchange;

import dev.wabi.api.http.ExchangeHandler;
import dev.wabi.api.http.ExchangeObserver;
import dev.wabi.api.http.ExchangeRecord;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.worker.WorkerPool;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the exchanges of one connector share. */
public final class ConnectorContext {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectorContext.class);

    private final Limits limits;
    private final WorkerPool workers;
    private final Gzip gzip;
    private final Supplier<@Nullable ExchangeHandler> handler;
    private final List<ExchangeObserver> observers;
    private final AtomicInteger inFlight = new AtomicInteger();
    private final AtomicInteger detached = new AtomicInteger();
    private final MemoryBudget memory = new MemoryBudget();
    private volatile boolean draining;
    private volatile boolean pastDrainLimit;

    /** @param observers a live list that is safe to read from any thread */
    public ConnectorContext(
            Limits limits,
            WorkerPool workers,
            Gzip gzip,
            Supplier<@Nullable ExchangeHandler> handler,
            List<ExchangeObserver> observers) {
        this.limits = limits;
        this.workers = workers;
        this.gzip = gzip;
        this.handler = handler;
        this.observers = observers;
    }

    public Limits limits() {
        return limits;
    }

    public boolean draining() {
        return draining;
    }

    public void startDraining() {
        draining = true;
    }

    /** Has each detached exchange told to end, when its deadlines are next checked. */
    public void passDrainLimit() {
        pastDrainLimit = true;
    }

    boolean isPastDrainLimit() {
        return pastDrainLimit;
    }

    public boolean hasDetached() {
        return detached.get() > 0;
    }

    public int inFlight() {
        return inFlight.get();
    }

    /** Answers the requests whose threads have called System.exit, so that the drain does not wait for them. */
    public void endRequestsThatCalledExit() {
        for (Runnable task : workers.takeTasksThatCalledExit()) {
            if (task instanceof ChannelExchange exchange) {
                exchange.giveUpOnHandler();
            }
        }
    }

    public WorkerPool workers() {
        return workers;
    }

    Gzip gzip() {
        return gzip;
    }

    @Nullable
    ExchangeHandler handler() {
        return handler.get();
    }

    public MemoryBudget memory() {
        return memory;
    }

    void began() {
        inFlight.incrementAndGet();
    }

    void detached() {
        detached.incrementAndGet();
    }

    void finished(ChannelExchange exchange) {
        try {
            if (!observers.isEmpty()) {
                tellObservers(exchange.toRecord());
            }
        } finally {
            inFlight.decrementAndGet();
            if (exchange.isDetached()) {
                detached.decrementAndGet();
            }
        }
    }

    private void tellObservers(ExchangeRecord record) {
        for (ExchangeObserver observer : observers) {
            try {
                observer.finished(record);
            } catch (RuntimeException | Error e) {
                LOG.warn("The exchange observer {} failed", observer.getClass().getName(), e);
            }
        }
    }
}
