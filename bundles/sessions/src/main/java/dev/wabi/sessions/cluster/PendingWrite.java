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
record PendingWrite(
        CachedAttribute attribute,
        long moment,
        @Nullable Object value,
        byte @Nullable [] bytes,
        boolean yields,
        boolean forced) {
    /** A pending write whose value is still to be serialised. */
    static PendingWrite of(CachedAttribute attribute, long moment, SaveTrigger trigger) {
        boolean yields = !attribute.assigned && (trigger != SaveTrigger.BEFORE_RESPONSE || !attribute.handedOut);
        return new PendingWrite(
                attribute,
                moment,
                attribute.value,
                null,
                yields,
                attribute.assigned && trigger == SaveTrigger.KEPT_BY_APP);
    }

    PendingWrite with(byte @Nullable [] serialised) {
        return new PendingWrite(attribute, moment, value, serialised, yields, forced);
    }

    boolean isCurrent() {
        return moment > attribute.storedAt;
    }

    boolean isChange() {
        return isCurrent() && (forced || !Arrays.equals(bytes, attribute.baseline));
    }

    /** Notes that the store has it. */
    void markStored() {
        if (isChange()) {
            attribute.stored = bytes;
            attribute.baseline = bytes;
        }
        if (isCurrent()) {
            attribute.storedAt = moment;
            attribute.assigned &= attribute.value != value;
        }
    }
}
