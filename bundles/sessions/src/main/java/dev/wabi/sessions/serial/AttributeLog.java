package dev.wabi.sessions.serial;

import dev.wabi.api.config.ContextPaths;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Names troubled attributes in the log: each once, however many sessions have it. */
public final class AttributeLog {
    private static final Logger LOG = LoggerFactory.getLogger(AttributeLog.class);
    private static final int MAX_REMEMBERED = 1000;

    private final String app;
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    public AttributeLog(String contextPath) {
        this.app = ContextPaths.display(contextPath);
    }

    /** @param fate such as "is dropped, because it cannot be read" */
    public void report(String name, String fate, IOException cause) {
        if (reported.size() >= MAX_REMEMBERED) {
            reported.clear();
        }
        if (reported.add(name + ' ' + fate)) {
            LOG.warn("{}: session attribute \"{}\" {}: {}", app, oneLine(name), fate, oneLine(cause.toString()));
        }
    }

    private static String oneLine(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
