package dev.wabi.api.security;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses of one family that start with the same bits (RFC 4632). */
record AddressRange(int bytes, int hostBits, BigInteger network) {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern FORM = Pattern.compile(
            "(?:((?:" + OCTET + "\\.){3}" + OCTET + ")|([\\p{XDigit}.]*:[\\p{XDigit}:.]+))(?:/(\\d{1,3}))?");

    /** Takes only literals, so no name server is asked. */
    static AddressRange parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        String fault = "\"" + text + "\" is neither an address nor a range such as 10.0.0.0/8";
        if (!parts.matches()) {
            throw new IllegalArgumentException(fault);
        }
        boolean isV4 = parts.group(1) != null;
        byte[] address;
        try {
            address = InetAddress.getByName(isV4 ? parts.group(1) : "[" + parts.group(2) + "]")
                    .getAddress();
        } catch (UnknownHostException malformed) {
            throw new IllegalArgumentException(fault, malformed);
        }
        // Java turns ::ffff:a.b.c.d into its IPv4 address, here as for clients, and the prefix counts as written.
        int hostBits = parts.group(3) == null ? 0 : (isV4 ? 32 : 128) - Integer.parseInt(parts.group(3));
        if (hostBits < 0 || hostBits > address.length * Byte.SIZE) {
            throw new IllegalArgumentException(fault);
        }
        return new AddressRange(address.length, hostBits, new BigInteger(1, address).shiftRight(hostBits));
    }

    boolean contains(InetAddress client) {
        byte[] address = client.getAddress();
        return address.length == bytes
                && new BigInteger(1, address).shiftRight(hostBits).equals(network);
    }
}
