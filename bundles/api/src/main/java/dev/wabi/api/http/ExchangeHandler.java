package dev.wabi.api.http;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/** The one service that answers the connector's requests. While there is none, the connector answers 503. */
@ConsumerType
public interface ExchangeHandler {
    /** Runs on a worker. Before it returns, it has answered, aborted, suspended or detached the exchange. */
    void handle(Exchange exchange) throws IOException;
}
