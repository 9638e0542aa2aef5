package dev.wabi.security.login;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Slows guessing by refusing, and never by sleeping, so that it takes no worker. Failures are counted three ways. For
 * one user from one address the wait doubles with each. One address, and one user, may fail ten times as often, and
 * then have one attempt a second; that spares a user at an address from which they have logged in before. So nobody
 * elsewhere can lock a user out.
 */
public final class LoginThrottle {
    static final int MAX_RECORDS = 10_000;
    static final Duration MEMORY = Duration.ofMinutes(15);
    private static final Logger LOG = LoggerFactory.getLogger(LoginThrottle.class);
    private static final int WIDE_FACTOR = 10;

    private final int free;
    private final int maxWaitSeconds;
    private final InstantSource clock;
    private final LinkedHashMap<Key, Failures> records = new LinkedHashMap<>(16, 0.75f, true);
    private final LinkedHashMap<Key, Boolean> familiar = new LinkedHashMap<>(16, 0.75f, true);
    private final List<Attempt> underWay = new ArrayList<>();

    public LoginThrottle(int free, int maxWaitSeconds, InstantSource clock) {
        this.free = free;
        this.maxWaitSeconds = maxWaitSeconds;
        this.clock = clock;
    }

    /** An empty part stands for all. */
    private record Key(String realm, String network, String user) {}

    private record Failures(int count, long notBefore, long forgetAt) {}

    /** A check of credentials that is under way. One that is closed unsettled counts for nothing. */
    final class Attempt implements AutoCloseable {
        private final Key pair;
        private final List<Key> wide;
        private final String secret;

        private Attempt(String realm, String network, String user, String secret) {
            pair = new Key(realm, network, user);
            wide = List.of(new Key(realm, network, ""), new Key(realm, "", user.toLowerCase(Locale.ROOT)));
            this.secret = secret;
        }

        void settle(boolean right) {
            if (right) {
                succeeded(this);
            } else if (failed(this) == free) {
                LOG.warn(
                        "Slowing logins of {} from {}, after {} failures",
                        printable(pair.user()),
                        pair.network(),
                        free);
            }
        }

        @Override
        public void close() {
            synchronized (LoginThrottle.this) {
                underWay.remove(this);
            }
        }
    }

    Attempt begin(String realm, String address, String user, String secret) throws LoginPostponed {
        Attempt attempt = new Attempt(realm, network(address), user, secret);
        synchronized (this) {
            long waitMillis = maxWaitSeconds == 0 ? 0 : waitMillis(attempt);
            if (waitMillis > 0) {
                throw LoginPostponed.throttled((int) ((waitMillis + 999) / 1000));
            }
            underWay.add(attempt);
        }
        return attempt;
    }

    synchronized int size() {
        return records.size() + familiar.size();
    }

    /** Guesses under way count as failed, or a burst would be checked whole before its first failure is known. */
    private long waitMillis(Attempt attempt) {
        Set<String> guesses = new HashSet<>();
        for (Attempt other : underWay) {
            if (other.pair.equals(attempt.pair)) {
                guesses.add(other.secret);
            }
        }
        long now = clock.millis();
        Failures own = failures(attempt.pair, now);
        long wait = own.notBefore() - now;
        if (guesses.contains(attempt.secret)) {
            return wait;
        }
        if (!guesses.isEmpty() && own.count() + guesses.size() >= free) {
            return Math.max(wait, 1);
        }
        for (Key key : familiar.containsKey(attempt.pair) ? List.<Key>of() : attempt.wide) {
            Failures many = failures(key, now);
            if (many.count() >= free * WIDE_FACTOR) {
                boolean busy = underWay.stream()
                        .anyMatch(other -> other.wide.contains(key) && !familiar.containsKey(other.pair));
                wait = Math.max(wait, busy ? 1 : many.notBefore() - now);
            }
        }
        return wait;
    }

    private synchronized void succeeded(Attempt attempt) {
        records.remove(attempt.pair);
        put(familiar, attempt.pair, true);
    }

    private synchronized int failed(Attempt attempt) {
        long now = clock.millis();
        int count = failures(attempt.pair, now).count() + 1;
        long seconds = count < free ? 0 : Math.min(maxWaitSeconds, 1L << Math.min(count - free, 20));
        long notBefore = now + seconds * 1000;
        put(records, attempt.pair, new Failures(count, seconds == 0 ? 0 : notBefore, notBefore + MEMORY.toMillis()));
        for (Key key : attempt.wide) {
            Failures before = failures(key, now);
            put(records, key, new Failures(before.count() + 1, now + 1000, before.forgetAt()));
        }
        return count;
    }

    private Failures failures(Key key, long now) {
        Failures known = records.get(key);
        return known != null && known.forgetAt() > now ? known : new Failures(0, 0, now + MEMORY.toMillis());
    }

    private static <V> void put(Map<Key, V> leastRecentFirst, Key key, V value) {
        leastRecentFirst.put(key, value);
        if (leastRecentFirst.size() > MAX_RECORDS) {
            leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
        }
    }

    /** One IPv6 client has a whole /64. Java spells such an address with all its eight groups. */
    private static String network(String address) {
        String[] groups = address.split(":", 5);
        return groups.length < 5 ? address : String.join(":", Arrays.copyOf(groups, 4)) + "::/64";
    }

    private static String printable(String text) {
        return Credentials.quote(text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?"));
    }
}
