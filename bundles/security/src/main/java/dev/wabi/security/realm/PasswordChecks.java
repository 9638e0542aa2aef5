package dev.wabi.security.realm;

import dev.wabi.security.login.KeyedHash;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;

/** Spares BASIC, which sends the password with each request, the slow hash on all but the first. */
final class PasswordChecks {
    private record Guess(String user, PasswordHash hash, String fingerprint) {}

    private final BiPredicate<PasswordHash, String> slowCheck;
    private final KeyedHash fingerprints = new KeyedHash();
    private final Map<String, Guess> rightByUser = new ConcurrentHashMap<>();
    private final Map<Guess, CompletableFuture<Boolean>> underWay = new ConcurrentHashMap<>();

    PasswordChecks(BiPredicate<PasswordHash, String> slowCheck) {
        this.slowCheck = slowCheck;
    }

    boolean matches(String user, PasswordHash hash, String password) {
        Guess guess = new Guess(user, hash, fingerprints.hash(hash.salt() + password));
        if (guess.equals(rightByUser.get(user))) {
            return true;
        }
        // A browser's first requests come together, and share one check.
        CompletableFuture<Boolean> mine = new CompletableFuture<>();
        CompletableFuture<Boolean> earlier = underWay.putIfAbsent(guess, mine);
        if (earlier != null) {
            return earlier.join();
        }
        boolean right = false;
        try {
            right = slowCheck.test(hash, password);
            if (right) {
                rightByUser.put(user, guess);
            }
            return right;
        } finally {
            underWay.remove(guess);
            mine.complete(right);
        }
    }
}
