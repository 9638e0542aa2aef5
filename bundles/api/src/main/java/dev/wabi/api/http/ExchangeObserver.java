package dev.wabi.api.http;

import org.osgi.annotation.versioning.ConsumerType;

/** A service that hears of every finished exchange, those that the connector refused included. */
@ConsumerType
public interface ExchangeObserver {
    /** May run on a thread that serves many connections, so it must not block. */
    void finished(ExchangeRecord exchange);
}
