package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionHost;
import dev.wabi.sessions.core.AbstractSession;
import dev.wabi.sessions.serial.Packer;
import dev.wabi.sessions.serial.Parcel;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A session as one version of an app has it. */
final class MemorySession extends AbstractSession {
    final MemoryManager version;
    final Seat seat;
    private final Map<String, Object> attributes = new ConcurrentHashMap<>();

    MemorySession(SessionHost app, MemoryManager version, Seat seat) {
        super(app);
        this.version = version;
        this.seat = seat;
    }

    /** Leaves the attributes in the seat as bytes. This object is of no use afterwards. */
    void passivate(Packer packer) {
        List.copyOf(attributes.values()).forEach(this::willPassivate);
        List<Parcel> parcels = packer.pack(Map.copyOf(attributes), this::drop);
        abandon();
        attributes.clear();
        seat.park(parcels, System.currentTimeMillis());
    }

    void activate(Map<String, Object> carried) {
        attributes.putAll(carried);
        seat.unpark(this);
        carried.values().forEach(this::didActivate);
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
        return attributes.put(name, value);
    }

    @Override
    protected @Nullable Object remove(String name) {
        return attributes.remove(name);
    }

    @Override
    protected boolean claimEnd() {
        boolean first = seat.claimEnd(this);
        if (first) {
            version.table().remove(seat);
        }
        return first;
    }

    @Override
    public String getId() {
        return seat.id();
    }

    @Override
    public void changeId() {
        checkValid();
        version.table().changeId(seat);
    }

    @Override
    public long getCreationTime() {
        checkValid();
        return seat.created;
    }

    @Override
    public long getLastAccessedTime() {
        checkValid();
        return seat.lastAccessed();
    }

    @Override
    public boolean isNew() {
        checkValid();
        return seat.isNew();
    }

    @Override
    public int getMaxInactiveInterval() {
        return seat.timeoutSeconds();
    }

    @Override
    public void setMaxInactiveInterval(int seconds) {
        if (isValid() && seconds != seat.timeoutSeconds()) {
            seat.timeoutSeconds(seconds);
            version.watch(seat, System.currentTimeMillis());
        }
    }

    @Override
    public byte @Nullable [] note(String name) {
        return isValid() ? seat.note(name) : null;
    }

    @Override
    public void setNote(String name, byte @Nullable [] value) {
        if (isValid()) {
            seat.note(name, value);
        }
    }
}
