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
    private final Attributes attributes;
    private final Notes notes = new Notes();
    private final StoreLink link;
    final AtomicInteger requests = new AtomicInteger();
    private final Map<Thread, SessionUnavailableException> failedEnds = new ConcurrentHashMap<>();
    private volatile boolean isNew;

    ClusterSession(SessionHost app, String id, AppStore store, AttributeCodec codec, SessionsInUse inUse) {
        super(app);
        this.codec = codec;
        this.inUse = inUse;
        this.attributes = new Attributes(this, codec);
        this.link = new StoreLink(store, id, attributes, notes);
    }

    void begin(SessionStore.Snapshot created) {
        link.accept(created);
        isNew = true;
    }

    /** Brings this copy up to date for one more request; false if there is no such session. */
    boolean load(String requestedId) {
        if (!isValid() || !link.load(requestedId)) {
            return false;
        }
        isNew = false;
        attributes.activateListeners();
        return true;
    }

    void expire(SessionStore.Snapshot removed) {
        link.accept(removed);
        link.end();
        attributes.activateListeners();
        destroy();
    }

    /** Why the calling request's {@code invalidate} failed, unless the session has ended after all. */
    @Nullable
    SessionUnavailableException takeFailedEnd() {
        SessionUnavailableException failure = failedEnds.remove(Thread.currentThread());
        return isValid() ? failure : null;
    }

    void save(Occasion occasion) {
        int ownRequests = occasion.isOver() ? 0 : 1;
        if (isValid() && !link.endedHere()) {
            abandonUnless(link.write(attributes.draft(() -> requests.get() <= ownRequests, occasion)));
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
            return abandonUnless(link.remove());
        } catch (SessionUnavailableException e) {
            failedEnds.put(Thread.currentThread(), e);
            throw e;
        }
    }

    @Override
    public String getId() {
        return link.id();
    }

    @Override
    public void changeId() {
        checkValid();
        if (abandonUnless(link.rename(SessionIds.next()))) {
            inUse.renamed(this);
        }
    }

    @Override
    public long getCreationTime() {
        checkValid();
        return link.created();
    }

    @Override
    public long getLastAccessedTime() {
        checkValid();
        return link.lastAccessed();
    }

    @Override
    public boolean isNew() {
        checkValid();
        return isNew;
    }

    @Override
    public int getMaxInactiveInterval() {
        return link.timeoutSeconds();
    }

    @Override
    public void setMaxInactiveInterval(int seconds) {
        link.timeoutSeconds(seconds);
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
        if (requests.get() == 0) {
            save(Occasion.KEPT_BY_APP);
        }
    }

    private boolean abandonUnless(boolean wasInStore) {
        if (!wasInStore && !link.endedHere()) {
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
