package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionStore;
import dev.wabi.sessions.core.AbstractSession;
import dev.wabi.sessions.core.Monitors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import javax.servlet.http.HttpSessionActivationListener;
import org.jspecify.annotations.Nullable;

/**
 * This node's copy of a session's attributes. Values are read when first asked for, and changes are found by comparing
 * bytes. Serialisation is the app's code, so it runs outside the lock; moments put the results back in order.
 */
final class AttributeCache {
    private static final String PREFIX = "a:";

    private final AbstractSession session;
    private final AttributeCodec codec;
    private final Map<String, CachedAttribute> byName = new HashMap<>();
    private long moment;

    AttributeCache(AbstractSession session, AttributeCodec codec) {
        this.session = session;
        this.codec = codec;
    }

    @Nullable
    Object get(String name) {
        CachedAttribute attribute;
        synchronized (this) {
            attribute = byName.get(name);
        }
        return attribute == null ? null : activeValue(attribute, true);
    }

    /** Sets a value, or removes it with null, and returns the one before. */
    @Nullable
    Object assign(String name, @Nullable Object value) {
        get(name);
        synchronized (this) {
            CachedAttribute attribute = byName.computeIfAbsent(name, CachedAttribute::new);
            Object old = attribute.value;
            // Frameworks put back what they took out. That is a change only if the bytes say so.
            attribute.assigned |= value == null || value != old;
            attribute.value = value;
            attribute.read = true;
            attribute.handedOut = true;
            attribute.passive = false;
            return old;
        }
    }

    List<String> names() {
        return all().stream()
                .filter(each -> activeValue(each, false) != null)
                .map(each -> each.name)
                .toList();
    }

    synchronized void refresh(Map<String, byte[]> stored) {
        stored.keySet().stream()
                .filter(key -> key.startsWith(PREFIX))
                .forEach(key -> byName.computeIfAbsent(key.substring(PREFIX.length()), CachedAttribute::new));
        moment++;
        byName.values().forEach(each -> each.refresh(stored.get(PREFIX + each.name), moment));
    }

    /** Activation listeners hear that the session has arrived, whether or not the app asks for them. */
    void activateListeners() {
        select(each -> each.stored != null && AttributeCodec.isListener(each.stored))
                .forEach(each -> activeValue(each, false));
    }

    /**
     * Serialises what may have changed.
     *
     * @param alone says whether no other request can be using the values, which may then be passivated
     */
    List<PendingWrite> pendingWrites(BooleanSupplier alone, SaveTrigger trigger) {
        boolean over = trigger.isOver();
        Map<CachedAttribute, Object> listeners = claimListeners(alone);
        try {
            listeners.values().forEach(session::willPassivate);
            List<PendingWrite> writes = new ArrayList<>();
            for (PendingWrite pending : unserialised(trigger)) {
                Object value = pending.value();
                byte[] bytes = value == null ? null : codec.encodeOrReport(pending.attribute().name, value);
                if (value == null || bytes != null) {
                    writes.add(pending.with(bytes));
                }
            }
            return writes;
        } finally {
            listeners.forEach((attribute, value) -> {
                if (!over) {
                    session.didActivate(value);
                }
                release(attribute, over);
            });
        }
    }

    synchronized List<SessionStore.Change> changes(List<PendingWrite> writes) {
        return writes.stream()
                .filter(PendingWrite::isChange)
                .map(write -> new SessionStore.Change(
                        PREFIX + write.attribute().name,
                        write.bytes(),
                        write.yields() ? write.attribute().stored : null))
                .toList();
    }

    synchronized void markStored(List<PendingWrite> writes) {
        writes.forEach(PendingWrite::markStored);
    }

    private synchronized List<PendingWrite> unserialised(SaveTrigger trigger) {
        moment++;
        return byName.values().stream()
                .filter(CachedAttribute::mayHaveChanged)
                .map(each -> PendingWrite.of(each, moment, trigger))
                .toList();
    }

    private @Nullable Object activeValue(CachedAttribute attribute, boolean forApp) {
        while (true) {
            deserialise(attribute);
            Object value;
            synchronized (this) {
                awaitNotifier(attribute);
                if (!attribute.read) {
                    continue;
                }
                attribute.handedOut |= forApp;
                value = attribute.value;
                if (value == null || !attribute.passive) {
                    return value;
                }
                attribute.passive = false;
                attribute.notifier = Thread.currentThread();
            }
            session.didActivate(value);
            release(attribute, false);
            return value;
        }
    }

    private void deserialise(CachedAttribute attribute) {
        byte[] stored;
        synchronized (this) {
            if (attribute.read) {
                return;
            }
            stored = attribute.stored;
        }
        Object value = stored == null ? null : codec.decodeOrReport(attribute.name, stored);
        byte[] baseline = stored == null || value == null ? stored : codec.baseline(value, stored);
        synchronized (this) {
            if (!attribute.read && Arrays.equals(stored, attribute.stored)) {
                attribute.read = true;
                attribute.value = value;
                attribute.baseline = baseline;
                attribute.passive = value instanceof HttpSessionActivationListener;
            }
        }
    }

    private synchronized Map<CachedAttribute, Object> claimListeners(BooleanSupplier alone) {
        Map<CachedAttribute, Object> claimed = new HashMap<>();
        for (CachedAttribute each : alone.getAsBoolean() ? byName.values() : List.<CachedAttribute>of()) {
            if (each.value instanceof HttpSessionActivationListener listener
                    && !each.passive
                    && each.notifier == null) {
                each.notifier = Thread.currentThread();
                claimed.put(each, listener);
            }
        }
        return claimed;
    }

    private synchronized void release(CachedAttribute attribute, boolean passive) {
        attribute.passive |= passive;
        attribute.notifier = null;
        notifyAll();
    }

    private synchronized void awaitNotifier(CachedAttribute attribute) {
        Monitors.await(this, () -> attribute.notifier == null || attribute.notifier == Thread.currentThread());
    }

    private List<CachedAttribute> all() {
        return select(each -> true);
    }

    private synchronized List<CachedAttribute> select(Predicate<CachedAttribute> wanted) {
        return byName.values().stream().filter(wanted).toList();
    }
}
