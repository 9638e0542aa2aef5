package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionHost;
import dev.wabi.api.session.SessionStore;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.sessions.core.AbstractSession;
import dev.wabi.sessions.core.SessionIds;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.servlet.http.HttpSessionActivationListener;
import org.jspecify.annotations.Nullable;

/** A session from the store. Requests that overlap on one node share this object, as they would in memory. */
final class ClusterSession extends AbstractSession {
    private final AttributeCodec codec;
    private final SessionsInUse inUse;
    private final AttributeCache attributes;
    private final SessionNotes notes = new SessionNotes();
    private final StoreSynchronizer synchronizer;
    final AtomicInteger requests = new AtomicInteger();

    /** Those of the requests that may not end for a long time. */
    final AtomicInteger detachedRequests = new AtomicInteger();

    private final Map<Thread, SessionUnavailableException> failedEnds = new ConcurrentHashMap<>();
    private volatile boolean isNew;

    ClusterSession(SessionHost app, String id, AppSessionStore store, AttributeCodec codec, SessionsInUse inUse) {
        super(app);
        this.codec = codec;
        this.inUse = inUse;
        this.attributes = new AttributeCache(this, codec);
        this.synchronizer = new StoreSynchronizer(store, id, attributes, notes);
    }

    void begin(SessionStore.Snapshot created) {
        synchronizer.accept(created);
        isNew = true;
    }

    /** Brings this copy up to date for one more request; false if there is no such session. */
    boolean load(String requestedId) {
        if (!isValid() || !synchronizer.load(requestedId)) {
            return false;
        }
        isNew = false;
        attributes.activateListeners();
        return true;
    }

    void expire(SessionStore.Snapshot removed) {
        synchronizer.accept(removed);
        synchronizer.end();
        attributes.activateListeners();
        destroy();
    }

    /** Why the calling request's {@code invalidate} failed, unless the session has ended after all. */
    @Nullable
    SessionUnavailableException takeFailedEnd() {
        SessionUnavailableException failure = failedEnds.remove(Thread.currentThread());
        return isValid() ? failure : null;
    }

    void save(SaveTrigger trigger) {
        int ownRequests = trigger.isOver() ? 0 : 1;
        if (isValid() && !synchronizer.endedHere()) {
            abandonUnless(synchronizer.write(attributes.pendingWrites(() -> requests.get() <= ownRequests, trigger)));
        }
    }

    /** SRV.7.7.2, for the value and all that it holds: later there would be nobody to tell. */
    @Override
    protected void checkDistributable(String name, Object value) {
        super.checkDistributable(name, value);
        IOException failure = tryEncoding(value);
        if (failure != null && value instanceof HttpSessionActivationListener) {
            willPassivate(value);
            failure = tryEncoding(value);
            didActivate(value);
        }
        if (failure != null) {
            throw new IllegalArgumentException(
                    "The app is distributable, but session attribute " + name + " cannot be serialised: " + failure,
                    failure);
        }
    }

    @Override
    protected @Nullable Object read(String name) {
        return attributes.get(name);
    }

    @Override
    protected List<String> names() {
        return attributes.names();
    }

    @Override
    protected @Nullable Object put(String name, Object value) {
        Object old = attributes.assign(name, value);
        saveIfNoRequestWill();
        return old;
    }

    @Override
    protected @Nullable Object remove(String name) {
        Object old = attributes.assign(name, null);
        saveIfNoRequestWill();
        return old;
    }

    @Override
    protected boolean claimEnd() {
        try {
            return abandonUnless(synchronizer.remove());
        } catch (SessionUnavailableException e) {
            failedEnds.put(Thread.currentThread(), e);
            throw e;
        }
    }

    @Override
    public String getId() {
        return synchronizer.id();
    }

    @Override
    public void changeId() {
        checkValid();
        if (abandonUnless(synchronizer.rename(SessionIds.next()))) {
            inUse.renamed(this);
        }
    }

    @Override
    public long getCreationTime() {
        checkValid();
        return synchronizer.created();
    }

    @Override
    public long getLastAccessedTime() {
        checkValid();
        return synchronizer.lastAccessed();
    }

    @Override
    public boolean isNew() {
        checkValid();
        return isNew;
    }

    @Override
    public int getMaxInactiveInterval() {
        return synchronizer.timeoutSeconds();
    }

    @Override
    public void setMaxInactiveInterval(int seconds) {
        synchronizer.timeoutSeconds(seconds);
        saveIfNoRequestWill();
    }

    @Override
    public byte @Nullable [] note(String name) {
        return isValid() ? notes.get(name) : null;
    }

    @Override
    public void setNote(String name, byte @Nullable [] value) {
        notes.set(name, value);
        saveIfNoRequestWill();
    }

    /** An app may keep a session beyond the request, in a listener's registry or a thread of its own. */
    private void saveIfNoRequestWill() {
        if (requests.get() <= detachedRequests.get()) {
            save(SaveTrigger.KEPT_BY_APP);
        }
    }

    private boolean abandonUnless(boolean wasInStore) {
        if (!wasInStore && !synchronizer.endedHere()) {
            abandon();
        }
        return wasInStore;
    }

    private @Nullable IOException tryEncoding(Object value) {
        try {
            codec.encode(value);
            return null;
        } catch (IOException e) {
            return e;
        }
    }
}
