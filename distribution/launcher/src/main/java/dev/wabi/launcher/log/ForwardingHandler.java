package dev.wabi.launcher.log;

import java.util.logging.Handler;
import java.util.logging.LogRecord;

/** Leads to the server's log. An app may remove, close or adjust it, and the log itself stays as it is. */
final class ForwardingHandler extends Handler {
    private final Handler target;

    ForwardingHandler(Handler target) {
        this.target = target;
        setFormatter(target.getFormatter());
    }

    @Override
    public void publish(LogRecord record) {
        if (isLoggable(record)) {
            target.publish(record);
        }
    }

    @Override
    public void flush() {
        // The target buffers nothing.
    }

    @Override
    public void close() {
        // The target lasts as long as the process.
    }
}
