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
final class Attributes {
    private static final String PREFIX = "a:";

    private final AbstractSession session;
    private final AttributeCodec codec;
    private final Map<String, Attribute> byName = new HashMap<>();
    private long moment;

    Attributes(AbstractSession session, AttributeCodec codec) {
        this.session = session;
        this.codec = codec;
    }

    @Nullable
    Object get(String name) {
        Attribute attribute;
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
            Attribute attribute = byName.computeIfAbsent(name, Attribute::new);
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
                .forEach(key -> byName.computeIfAbsent(key.substring(PREFIX.length()), Attribute::new));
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
    List<Draft> draft(BooleanSupplier alone, Occasion occasion) {
        boolean over = occasion.isOver();
        Map<Attribute, Object> listeners = claimListeners(alone);
        try {
            listeners.values().forEach(session::willPassivate);
            List<Draft> drafts = new ArrayList<>();
            for (Draft blank : blanks(occasion)) {
                Object value = blank.value();
                byte[] bytes = value == null ? null : codec.encodeOrReport(blank.attribute().name, value);
                if (value == null || bytes != null) {
                    drafts.add(blank.with(bytes));
                }
            }
            return drafts;
        } finally {
            listeners.forEach((attribute, value) -> {
                if (!over) {
                    session.didActivate(value);
                }
                release(attribute, over);
            });
        }
    }

    synchronized List<SessionStore.Change> changes(List<Draft> drafts) {
        return drafts.stream()
                .filter(Draft::isChange)
                .map(draft -> new SessionStore.Change(
                        PREFIX + draft.attribute().name,
                        draft.bytes(),
                        draft.yields() ? draft.attribute().stored : null))
                .toList();
    }

    synchronized void settle(List<Draft> drafts) {
        drafts.forEach(Draft::settle);
    }

    private synchronized List<Draft> blanks(Occasion occasion) {
        moment++;
        return byName.values().stream()
                .filter(Attribute::mayHaveChanged)
                .map(each -> Draft.blank(each, moment, occasion))
                .toList();
    }

    private @Nullable Object activeValue(Attribute attribute, boolean forApp) {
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

    private void deserialise(Attribute attribute) {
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

    private synchronized Map<Attribute, Object> claimListeners(BooleanSupplier alone) {
        Map<Attribute, Object> claimed = new HashMap<>();
        for (Attribute each : alone.getAsBoolean() ? byName.values() : List.<Attribute>of()) {
            if (each.value instanceof HttpSessionActivationListener listener
                    && !each.passive
                    && each.notifier == null) {
                each.notifier = Thread.currentThread();
                claimed.put(each, listener);
            }
        }
        return claimed;
    }

    private synchronized void release(Attribute attribute, boolean passive) {
        attribute.passive |= passive;
        attribute.notifier = null;
        notifyAll();
    }

    private synchronized void awaitNotifier(Attribute attribute) {
        Monitors.await(this, () -> attribute.notifier == null || attribute.notifier == Thread.currentThread());
    }

    private List<Attribute> all() {
        return select(each -> true);
    }

    private synchronized List<Attribute> select(Predicate<Attribute> wanted) {
        return byName.values().stream().filter(wanted).toList();
    }
}
