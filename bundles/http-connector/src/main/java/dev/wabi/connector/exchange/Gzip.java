package dev.wabi.connector.exchange;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.request.HeaderLists;
import dev.wabi.connector.request.RequestHead;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Decides which responses are compressed. */
public final class Gzip {
    private static final Pattern REFUSED = Pattern.compile("(?i)q=0(\\.0*)?");

    private final Set<String> types;
    private final int minBytes;

    /** @param types media types separated by commas; none turns compression off */
    public Gzip(String types, int minBytes) {
        this.types = Set.copyOf(HeaderLists.split(types.toLowerCase(Locale.ROOT), ','));
        this.minBytes = minBytes;
    }

    enum Choice {
        LEAVE,
        /** Another client would get it compressed, which caches must know. */
        VARY,
        /** A 304 for a copy that was compressed, whose validator it must repeat. */
        CONFIRM,
        COMPRESS;

        ResponseHead applyTo(ResponseHead head) {
            if (this == LEAVE) {
                return head;
            }
            List<Header> headers = new ArrayList<>();
            for (Header header : head.headers()) {
                if (this != VARY
                        && header.name().equalsIgnoreCase("ETag")
                        && !header.value().startsWith("W/")) {
                    // RFC 9110 8.8.1: a strong validator promises the same bytes.
                    headers.add(new Header(header.name(), "W/" + header.value()));
                } else if (this == VARY || !header.name().equalsIgnoreCase("Accept-Ranges")) {
                    headers.add(header);
                }
            }
            if (!field(head, "Vary").contains("accept-encoding")) {
                headers.add(new Header("Vary", "Accept-Encoding"));
            }
            if (this == COMPRESS) {
                headers.add(new Header("Content-Encoding", "gzip"));
            }
            return new ResponseHead(head.status(), headers);
        }
    }

    Choice choose(RequestHead request, ResponseHead head, long length) {
        if (types.isEmpty()) {
            return Choice.LEAVE;
        }
        // RFC 9110 15.4.5 and 15.3.7: a 304 and a 206 carry the Vary of the 200.
        if (head.status() == 304) {
            boolean weak = HeaderLists.elements(request.headers(), HttpHeaderNames.IF_NONE_MATCH).stream()
                    .anyMatch(("W/" + field(head, "ETag"))::equalsIgnoreCase);
            return weak ? Choice.CONFIRM : Choice.VARY;
        }
        boolean partial = head.status() == 206;
        if ((!partial && length >= 0 && length < minBytes) || !compressible(head)) {
            return Choice.LEAVE;
        }
        return !partial && accepted(request.headers()) ? Choice.COMPRESS : Choice.VARY;
    }

    private boolean compressible(ResponseHead head) {
        int status = head.status();
        List<String> type = HeaderLists.split(field(head, "Content-Type"), ';');
        return status >= 200
                && status != 204
                && status != 205
                && !type.isEmpty()
                && types.contains(type.get(0))
                && field(head, "Content-Encoding").isEmpty()
                && !field(head, "Cache-Control").contains("no-transform");
    }

    /** RFC 9110 12.5.3. */
    private static boolean accepted(HttpHeaders headers) {
        boolean any = false;
        for (String element : HeaderLists.elements(headers, HttpHeaderNames.ACCEPT_ENCODING)) {
            List<String> parts = HeaderLists.split(element, ';');
            String coding = parts.isEmpty() ? "" : parts.get(0);
            boolean wanted = parts.stream().noneMatch(REFUSED.asMatchPredicate());
            if (coding.equalsIgnoreCase("gzip") || coding.equalsIgnoreCase("x-gzip")) {
                return wanted;
            }
            any |= wanted && coding.equals("*");
        }
        return any;
    }

    /** All values of a header, joined and in lower case. */
    private static String field(ResponseHead head, String name) {
        return head.headers().stream()
                .filter(header -> header.name().equalsIgnoreCase(name))
                .map(header -> header.value().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(","));
    }
}
