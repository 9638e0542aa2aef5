package dev.wabi.security.realm;

import dev.wabi.api.security.User;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * A user of the file realm, with what they can log in by.
 *
 * @param digests by realm name, the MD5 of {@code user:realmName:password}
 * @param certificate the subject of the user's client certificate
 */
record Account(
        User user,
        @Nullable PasswordHash password,
        Map<String, String> digests,
        @Nullable X500Principal certificate) {
    Account {
        digests = Collections.unmodifiableMap(new TreeMap<>(digests));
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
