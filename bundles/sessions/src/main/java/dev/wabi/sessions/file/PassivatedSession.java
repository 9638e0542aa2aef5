package dev.wabi.sessions.file;

import dev.wabi.sessions.serial.AttributeGroup;
import java.util.List;
import java.util.Map;

/** A session that is with no version of its app. Times are in milliseconds since the epoch. */
public record PassivatedSession(
        String id,
        long created,
        long accessed,
        long idleSince,
        int timeoutSeconds,
        boolean isNew,
        Map<String, byte[]> notes,
        List<AttributeGroup> attributes) {}
