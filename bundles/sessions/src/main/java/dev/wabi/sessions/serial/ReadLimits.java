package dev.wabi.sessions.serial;

import java.io.ObjectInputFilter;
import org.jspecify.annotations.Nullable;

/** What an attribute from another machine may be. */
public record ReadLimits(
        int maxBytes, int maxDepth, @Nullable ObjectInputFilter classes) {
    /** A hash table asks for up to this many slots for each entry, and an entry takes at least a byte. */
    private static final long ARRAY_SLOTS_PER_BYTE = 4;

    /** A filter for reading one value. */
    public Check newCheck() {
        return new Check(this);
    }

    /** Remembers what it refused, which the JDK's exception does not say. */
    public static final class Check implements ObjectInputFilter {
        private final ReadLimits limits;
        private long arraySlots;
        private @Nullable String refusal;

        private Check(ReadLimits limits) {
            this.limits = limits;
        }

        @Override
        public Status checkInput(FilterInfo info) {
            arraySlots += Math.max(info.arrayLength(), 0);
            if (info.depth() > limits.maxDepth) {
                refusal = "it is nested deeper than " + limits.maxDepth + " (sessions.maxAttributeDepth)";
            } else if (arraySlots > limits.maxBytes * ARRAY_SLOTS_PER_BYTE) {
                refusal = "its arrays are too large (sessions.maxAttributeBytes)";
            } else if (limits.classes != null && limits.classes.checkInput(info) == Status.REJECTED) {
                Class<?> type = info.serialClass();
                refusal = "sessions.classFilter refuses " + (type == null ? "it" : type.getName());
            }
            return refusal == null ? Status.UNDECIDED : Status.REJECTED;
        }

        public @Nullable String refusal() {
            return refusal;
        }
    }
}
