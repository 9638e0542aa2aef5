package dev.wabi.connector.tls;

import java.io.ByteArrayOutputStream;
import java.security.PublicKey;
import java.util.Arrays;

/** Puts a bare RSA or EC key, as older tools write it, into the envelope that Java reads (RFC 5208 5). */
final class Pkcs8 {
    private static final byte[] VERSION = {2, 1, 0};
    private static final int OCTET_STRING = 0x04;
    private static final int SEQUENCE = 0x30;

    private Pkcs8() {}

    static byte[] wrap(byte[] bareKey, PublicKey partner) {
        return element(SEQUENCE, VERSION, algorithmOf(partner), element(OCTET_STRING, bareKey));
    }

    /** The first element of a SubjectPublicKeyInfo, which names the algorithm and curve. */
    private static byte[] algorithmOf(PublicKey key) {
        byte[] info = key.getEncoded();
        int start = info[1] >= 0 ? 2 : 2 + (info[1] & 0x7f);
        return Arrays.copyOfRange(info, start, start + 2 + (info[start + 1] & 0x7f));
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        int lengthBytes = length < 0x80 ? 0 : length < 0x100 ? 1 : 2;
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        der.write(lengthBytes == 0 ? length : 0x80 | lengthBytes);
        for (int i = lengthBytes - 1; i >= 0; i--) {
            der.write(length >> (8 * i));
        }
        for (byte[] part : parts) {
            der.writeBytes(part);
        }
        return der.toByteArray();
    }
}
