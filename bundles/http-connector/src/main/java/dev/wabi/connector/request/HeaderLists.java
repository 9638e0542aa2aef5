package dev.wabi.connector.request;

import io.netty.handler.codec.http.HttpHeaders;
import java.util.ArrayList;
import java.util.List;

/** Splits header values that are lists (RFC 9110 5.6.1). */
public final class HeaderLists {
    private HeaderLists() {}

    /** The elements of all lines of a header, in order. */
    public static List<String> elements(HttpHeaders headers, CharSequence name) {
        List<String> elements = new ArrayList<>();
        for (String line : headers.getAll(name)) {
            elements.addAll(split(line, ','));
        }
        return elements;
    }

    /** The trimmed parts that are not empty. No part of Wabi reads a value in which a quoted separator is valid. */
    public static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        for (int start = 0; start < text.length(); ) {
            int found = text.indexOf(separator, start);
            int end = found < 0 ? text.length() : found;
            String part = text.substring(start, end).trim();
            if (!part.isEmpty()) {
                parts.add(part);
            }
            start = end + 1;
        }
        return parts;
    }
}
