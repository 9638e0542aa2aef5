package dev.wabi.connector.request;

import dev.wabi.api.http.Origin;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A host and port, as in a Host header (RFC 9110 7.2). Apps copy it into links and redirects, so only what can name a
 * machine is let through.
 *
 * @param host an IPv6 address keeps its brackets
 * @param port -1 if none is given
 */
public record Authority(String host, int port) {
    private static final Pattern SYNTAX =
            Pattern.compile("([\\w.~-]{1,255}|\\[[\\p{XDigit}:.]{2,45}])(?::(\\d{0,5}))?");

    /** @return null if the text is malformed */
    public static @Nullable Authority parse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        String host = parts.group(1);
        String digits = parts.group(2);
        int port = digits == null || digits.isEmpty() ? -1 : Integer.parseInt(digits);
        boolean valid = port <= 65_535 && (host.charAt(0) != '[' || NetUtil.isValidIpV6Address(host));
        return valid ? new Authority(host, port) : null;
    }

    public static Authority of(InetSocketAddress address) {
        String host = NetUtil.toAddressString(address.getAddress());
        return new Authority(host.contains(":") ? '[' + host + ']' : host, address.getPort());
    }

    public Origin origin(String scheme) {
        int usual = scheme.equals("https") ? 443 : 80;
        return new Origin(scheme, host, port < 0 ? usual : port);
    }
}
