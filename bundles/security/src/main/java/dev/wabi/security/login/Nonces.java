package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Duration;
import java.time.InstantSource;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The nonces of DIGEST. Each is signed, so that issuing it costs no memory. Once a user has logged in with one, its
 * counts are recorded, so that no request can be replayed.
 */
final class Nonces {
    static final Duration LIFE = Duration.ofMinutes(5);
    static final int MAX_IN_USE = 10_000;

    private final InstantSource clock;
    private final KeyedHash signer = new KeyedHash();
    private final AtomicLong serials = new AtomicLong();
    private final TreeMap<Long, Counts> inUse = new TreeMap<>();
    private long forgottenUpTo;

    Nonces(InstantSource clock) {
        this.clock = clock;
    }

    String issue() {
        return signed(serials.incrementAndGet() + "." + clock.millis());
    }

    /** Whether the nonce is ours and fresh, and has not been used with this count. */
    boolean use(String nonce, long count) {
        int lastDot = nonce.lastIndexOf('.');
        if (lastDot < 0
                || !MessageDigest.isEqual(
                        nonce.getBytes(UTF_8),
                        signed(nonce.substring(0, lastDot)).getBytes(UTF_8))) {
            return false;
        }
        int firstDot = nonce.indexOf('.');
        return clock.millis() - Long.parseLong(nonce, firstDot + 1, lastDot, 10) <= LIFE.toMillis()
                && record(Long.parseLong(nonce, 0, firstDot, 10), count);
    }

    private synchronized boolean record(long serial, long count) {
        if (serial <= forgottenUpTo) {
            return false;
        }
        boolean first = inUse.computeIfAbsent(serial, key -> new Counts()).add(count);
        if (inUse.size() > MAX_IN_USE) {
            forgottenUpTo = inUse.firstKey();
            inUse.remove(forgottenUpTo);
        }
        return first;
    }

    private String signed(String text) {
        return text + "." + signer.hash(text).substring(0, 32);
    }

    /** The highest count and which of the 63 below it were seen, as a browser's requests overtake each other. */
    private static final class Counts {
        private long highest;
        private long seen = 1;

        boolean add(long count) {
            if (count > highest) {
                seen = count - highest >= Long.SIZE ? 1 : (seen << (count - highest)) | 1;
                highest = count;
                return true;
            }
            long bit = highest - count >= Long.SIZE ? 0 : 1L << (highest - count);
            boolean first = (bit & ~seen) != 0;
            seen |= bit;
            return first;
        }
    }
}
