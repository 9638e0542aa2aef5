package dev.wabi.sessions.cluster;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An attribute as it was at a moment, ready for the store.
 *
 * @param value null for a removal
 * @param yields whether a change that another node has made meanwhile goes first
 */
@SuppressWarnings("ArrayRecordComponent")
record Draft(Attribute attribute, long moment, @Nullable Object value, byte @Nullable [] bytes, boolean yields) {
    boolean isCurrent() {
        return moment > attribute.settledAt;
    }

    boolean isChange() {
        return isCurrent() && !Arrays.equals(bytes, attribute.baseline);
    }

    /** Notes that the store has it. */
    void settle() {
        if (isChange()) {
            attribute.stored = bytes;
            attribute.baseline = bytes;
        }
        if (isCurrent()) {
            attribute.settledAt = moment;
            attribute.assigned &= attribute.value != value;
        }
    }
}
