package dev.wabi.connector.request;

import dev.wabi.api.http.Origin;
import dev.wabi.connector.config.SetupException;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The proxies whose word is taken for who the client is and what it asked for. */
public final class Proxies {
    private final List<Range> ranges = new ArrayList<>();
    private final String family;

    /** @param family a value of {@link HttpConfig#proxyHeaders} */
    public Proxies(String trusted, String family) throws SetupException {
        for (String range : HeaderLists.split(trusted, ',')) {
            ranges.add(Range.parse(range));
        }
        this.family = family;
    }

    boolean trusts(InetAddress address) {
        for (Range range : ranges) {
            if (range.contains(address.getAddress())) {
                return true;
            }
        }
        return false;
    }

    /** Follows the hops outward for as long as each was reported by a trusted proxy. */
    ClientInfo behind(ClientInfo proxy, HttpHeaders headers) {
        InetSocketAddress address = proxy.address();
        Origin origin = proxy.origin();
        for (ProxyHop hop : hops(headers)) {
            origin = hop.applyTo(origin);
            InetSocketAddress client = hop.address();
            if (client == null) {
                break;
            }
            address = client;
            if (!trusts(client.getAddress())) {
                break;
            }
        }
        return new ClientInfo(address, origin);
    }

    /** The two families are never mixed: a proxy that sets one passes on what a client made up of the other. */
    private List<ProxyHop> hops(HttpHeaders headers) {
        List<ProxyHop> hops = family.equals("forwarded") ? List.of() : ProxyHop.xForwarded(headers);
        return hops.isEmpty() && !family.equals("x-forwarded") ? ProxyHop.forwarded(headers) : hops;
    }

    private record Range(BigInteger network, int addressBytes, int hostBits) {
        private static final Pattern SYNTAX = Pattern.compile("([^/]+)(?:/(\\d{1,3}))?");

        static Range parse(String text) throws SetupException {
            Matcher parts = SYNTAX.matcher(text);
            byte[] address = parts.matches() ? NetUtil.createByteArrayFromIpAddressString(parts.group(1)) : null;
            if (address != null) {
                int hostBits = parts.group(2) == null ? 0 : address.length * 8 - Integer.parseInt(parts.group(2));
                if (hostBits >= 0) {
                    return new Range(networkOf(address, hostBits), address.length, hostBits);
                }
            }
            throw new SetupException(
                    "http.trustedProxies: '" + text + "' is neither an IP address nor a range such as 10.0.0.0/8");
        }

        boolean contains(byte[] address) {
            return address.length == addressBytes
                    && networkOf(address, hostBits).equals(network);
        }

        private static BigInteger networkOf(byte[] address, int hostBits) {
            return new BigInteger(1, address).shiftRight(hostBits);
        }
    }
}
