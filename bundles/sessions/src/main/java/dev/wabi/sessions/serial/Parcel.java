package dev.wabi.sessions.serial;

import java.util.Map;

/**
 * Serialised attributes: one by itself, or several that share objects.
 *
 * @param apart each attribute's value, by name
 * @param together the values in one array in that order, which keeps what they share; empty for a single attribute
 */
@SuppressWarnings("ArrayRecordComponent")
public record Parcel(Map<String, byte[]> apart, byte[] together) {}
