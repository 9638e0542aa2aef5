package dev.wabi.dispatcher.response;

import dev.wabi.api.http.Header;
import dev.wabi.dispatcher.context.ContainerInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A response's headers, with the two that have setters of their own kept apart. */
final class ResponseHeaders {
    private static final String TYPE = "Content-Type";
    private static final String LENGTH = "Content-Length";
    private static final String LANGUAGE = "Content-Language";

    private final List<Header> others = new ArrayList<>(4);
    private final boolean poweredBy;
    private final @Nullable String defaultCharset;
    private ContentDescription content;
    private long length = -1;

    ResponseHeaders(boolean poweredBy, @Nullable String defaultCharset) {
        this.defaultCharset = defaultCharset;
        this.content = new ContentDescription(defaultCharset);
        this.poweredBy = poweredBy;
    }

    ContentDescription content() {
        return content;
    }

    /** The declared length, or -1. */
    long length() {
        return length;
    }

    void setLength(long bytes) {
        length = Math.max(-1, bytes);
    }

    void put(String name, String value, boolean replace) {
        if (name.equalsIgnoreCase(TYPE)) {
            content.setType(value);
        } else if (name.equalsIgnoreCase(LENGTH)) {
            setLength(value.strip().matches("\\d{1,18}") ? Long.parseLong(value.strip()) : -1);
        } else {
            if (replace) {
                remove(name);
            }
            others.add(new Header(name, value));
        }
    }

    boolean contains(String name) {
        if (name.equalsIgnoreCase(TYPE)) {
            return content.type() != null;
        }
        if (name.equalsIgnoreCase(LENGTH)) {
            return length >= 0;
        }
        return hasOther(name) || (name.equalsIgnoreCase(LANGUAGE) && content.locale() != null);
    }

    void clear() {
        others.clear();
        content = new ContentDescription(defaultCharset);
        length = -1;
    }

    /** Drops what describes a body that an error page now replaces. */
    void forgetBody() {
        content = content.forErrorPage();
        length = -1;
        remove("Content-Encoding");
        remove("Content-Disposition");
        remove("ETag");
        remove("Last-Modified");
    }

    List<Header> toList(@Nullable Header sessionCookie) {
        List<Header> all = new ArrayList<>(others.size() + 4);
        if (poweredBy && !hasOther(ContainerInfo.POWERED_BY.name())) {
            all.add(ContainerInfo.POWERED_BY);
        }
        if (sessionCookie != null) {
            all.add(sessionCookie);
        }
        all.addAll(others);
        String type = content.type();
        if (type != null) {
            all.add(new Header(TYPE, type));
        }
        Locale locale = content.locale();
        if (locale != null && !locale.getLanguage().isEmpty() && !hasOther(LANGUAGE)) {
            all.add(new Header(LANGUAGE, locale.toLanguageTag()));
        }
        return all;
    }

    private boolean hasOther(String name) {
        for (Header header : others) {
            if (header.name().equalsIgnoreCase(name)) {
                return true;
            }
        }
        return false;
    }

    private void remove(String name) {
        if (hasOther(name)) {
            others.removeIf(header -> header.name().equalsIgnoreCase(name));
        }
    }
}
