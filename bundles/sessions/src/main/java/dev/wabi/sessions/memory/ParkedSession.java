package dev.wabi.sessions.memory;

import dev.wabi.sessions.serial.Parcel;
import java.util.List;
import java.util.Map;

/** A session that is with no version of its app. Times are in milliseconds since the epoch. */
record ParkedSession(
        String id,
        long created,
        long accessed,
        long idleSince,
        int timeoutSeconds,
        boolean isNew,
        Map<String, byte[]> notes,
        List<Parcel> attributes) {}
