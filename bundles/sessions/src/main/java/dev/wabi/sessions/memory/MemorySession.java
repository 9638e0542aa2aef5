package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionHost;
import dev.wabi.sessions.core.AbstractSession;
import dev.wabi.sessions.serial.AttributeGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A session as one version of an app has it. */
final class MemorySession extends AbstractSession {
    final MemoryManager version;
    final SessionEntry entry;
    private final Map<String, Object> attributes = new ConcurrentHashMap<>();
    /** What this version cannot read, kept for one that can. The entry's lock guards changes. */
    private volatile List<AttributeGroup> unreadable = List.of();

    private volatile boolean toldOfPassivation;

    MemorySession(SessionHost app, MemoryManager version, SessionEntry entry) {
        super(app);
        this.version = version;
        this.entry = entry;
    }

    /** Leaves the attributes in the entry as bytes. This object is of no use afterwards. */
    void passivate() {
        // It is tried again after a shortage of heap.
        if (!toldOfPassivation) {
            toldOfPassivation = true;
            List.copyOf(attributes.values()).forEach(this::willPassivate);
        }
        List<AttributeGroup> groups =
                new ArrayList<>(version.serializer().serialise(Map.copyOf(attributes), this::drop));
        groups.addAll(unreadable);
        if (entry.setPassivated(groups, System.currentTimeMillis())) {
            abandon();
            attributes.clear();
            unreadable = List.of();
        }
    }

    void activate(List<AttributeGroup> groups) {
        // Interned, since each session read from a file would otherwise have its own copy of each name.
        unreadable = version.serializer().deserialise(groups, (name, value) -> attributes.put(name.intern(), value));
        List<Object> values = List.copyOf(attributes.values());
        if (entry.setActive(this)) {
            values.forEach(this::didActivate);
        }
    }

    /** For a session whose objects cannot be trusted to return from a call. Returns false if it has ended already. */
    boolean endWithoutEvents() {
        boolean first = claimEnd();
        if (first) {
            abandon();
        }
        return first;
    }

    @Override
    protected @Nullable Object read(String name) {
        return attributes.get(name);
    }

    @Override
    protected List<String> names() {
        return List.copyOf(attributes.keySet());
    }

    @Override
    protected @Nullable Object put(String name, Object value) {
        forgetUnreadable(name);
        return attributes.put(name, value);
    }

    @Override
    protected @Nullable Object remove(String name) {
        forgetUnreadable(name);
        return attributes.remove(name);
    }

    @Override
    protected boolean claimEnd() {
        boolean first = entry.claimEnd(this);
        if (first) {
            version.table().remove(entry);
        }
        return first;
    }

    @Override
    public String getId() {
        return entry.id();
    }

    @Override
    public void changeId() {
        checkValid();
        version.table().changeId(entry);
    }

    @Override
    public long getCreationTime() {
        checkValid();
        return entry.created;
    }

    @Override
    public long getLastAccessedTime() {
        checkValid();
        return entry.lastAccessed();
    }

    @Override
    public boolean isNew() {
        checkValid();
        return entry.isNew();
    }

    @Override
    public int getMaxInactiveInterval() {
        return entry.timeoutSeconds();
    }

    @Override
    public void setMaxInactiveInterval(int seconds) {
        if (isValid() && seconds != entry.timeoutSeconds()) {
            entry.timeoutSeconds(seconds);
            version.watch(entry, System.currentTimeMillis());
        }
    }

    @Override
    public byte @Nullable [] note(String name) {
        return isValid() ? entry.note(name) : null;
    }

    @Override
    public void setNote(String name, byte @Nullable [] value) {
        if (isValid()) {
            entry.note(name, value);
        }
    }

    private void forgetUnreadable(String name) {
        if (!unreadable.isEmpty()) {
            synchronized (entry) {
                unreadable = unreadable.stream()
                        .map(group -> group.without(name::equals))
                        .filter(group -> !group.apart().isEmpty())
                        .toList();
            }
        }
    }
}
