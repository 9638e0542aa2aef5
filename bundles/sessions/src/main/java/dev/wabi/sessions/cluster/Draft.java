package dev.wabi.sessions.cluster;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An attribute as it was at a moment, ready for the store.
 *
 * @param value null for a removal
 * @param yields whether a change that another node has made meanwhile goes first
 * @param forced whether it is written even if it seems unchanged
 */
@SuppressWarnings("ArrayRecordComponent")
record Draft(
        Attribute attribute,
        long moment,
        @Nullable Object value,
        byte @Nullable [] bytes,
        boolean yields,
        boolean forced) {
    /** A draft whose value is still to be serialised. */
    static Draft blank(Attribute attribute, long moment, Occasion occasion) {
        boolean yields = !attribute.assigned && (occasion != Occasion.BEFORE_RESPONSE || !attribute.handedOut);
        return new Draft(
                attribute,
                moment,
                attribute.value,
                null,
                yields,
                attribute.assigned && occasion == Occasion.KEPT_BY_APP);
    }

    Draft with(byte @Nullable [] serialised) {
        return new Draft(attribute, moment, value, serialised, yields, forced);
    }

    boolean isCurrent() {
        return moment > attribute.settledAt;
    }

    boolean isChange() {
        return isCurrent() && (forced || !Arrays.equals(bytes, attribute.baseline));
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
