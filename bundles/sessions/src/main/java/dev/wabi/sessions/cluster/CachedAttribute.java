package dev.wabi.sessions.cluster;

import dev.wabi.sessions.serial.Serializer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What this node knows of one attribute. {@link AttributeCache} guards it. */
final class CachedAttribute {
    final String name;
    /** What the store was last seen to hold. */
    byte @Nullable [] stored;
    /** How {@link #value} is serialised as long as it is unchanged. */
    byte @Nullable [] baseline;
    /** Null if it is not read yet, cannot be read, or has been removed. */
    @Nullable
    Object value;

    boolean read;
    /** The app has set or removed it, and the store does not know yet. */
    boolean assigned;
    /** The app has had the value, and may have changed it in place. */
    boolean handedOut;
    /** The last that the value heard was sessionWillPassivate. */
    boolean passive;
    /** The thread that is between the value's activation events; others wait for it. */
    @Nullable
    Thread notifier;
    /** A pending write from before this moment is out of date. */
    long storedAt;

    CachedAttribute(String name) {
        this.name = name;
    }

    boolean mayHaveChanged() {
        return assigned || (value != null && !Serializer.isImmutable(value));
    }

    /** Takes in what the store holds now. An assignment that is still to be stored is the later one, and wins. */
    void refresh(byte @Nullable [] bytes, long moment) {
        if (Arrays.equals(stored, bytes)) {
            return;
        }
        stored = bytes;
        baseline = bytes;
        if (!assigned) {
            value = null;
            read = false;
            handedOut = false;
            storedAt = moment;
        }
    }
}
