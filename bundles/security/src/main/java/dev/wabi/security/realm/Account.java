package dev.wabi.security.realm;

import dev.wabi.api.security.User;
import dev.wabi.security.login.DigestAlgorithm;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * A user of the file realm, with what they can log in by.
 *
 * @param digests hashes of {@code user:realmName:password}
 * @param certificate the subject of the user's client certificate
 */
record Account(
        User user,
        @Nullable PasswordHash password,
        Map<DigestKey, String> digests,
        @Nullable X500Principal certificate) {
    /** A DIGEST secret serves one realm name and one algorithm. */
    record DigestKey(String realmName, DigestAlgorithm algorithm) implements Comparable<DigestKey> {
        @Override
        public int compareTo(DigestKey other) {
            int byName = realmName.compareTo(other.realmName);
            return byName != 0 ? byName : algorithm.compareTo(other.algorithm);
        }
    }

    Account {
        digests = Collections.unmodifiableMap(new TreeMap<>(digests));
    }

    @Nullable
    String digest(String realmName, DigestAlgorithm algorithm) {
        return digests.get(new DigestKey(realmName, algorithm));
    }

    static X500Principal subject(String name) {
        try {
            return new X500Principal(name);
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException(
                    name + " is not a certificate subject such as CN=alice,O=Example", malformed);
        }
    }
}
