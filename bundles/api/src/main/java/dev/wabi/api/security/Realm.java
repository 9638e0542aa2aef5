package dev.wabi.api.security;

import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A service that knows users. An app chooses one by the setting {@code realm}. It is called on the request's thread,
 * with the app's context class loader, and for BASIC on every request. Each method returns null if the credentials are
 * wrong, and throws if it cannot tell; the visitor then gets 503.
 */
@ConsumerType
public interface Realm {
    /** Service property: the name by which apps choose this realm. Of several with one name, the best ranked is used. */
    String NAME = "wabi.realm";

    @Nullable
    User checkPassword(String user, String password) throws IOException;

    /**
     * Checks a DIGEST login with MD5 (RFC 7616).
     *
     * @param realmName the app's {@code <realm-name>}
     * @param proves says whether the client knows a secret, which is the MD5 of {@code user:realmName:password} in
     *     lower-case hex
     */
    default @Nullable User checkDigest(String user, String realmName, Predicate<String> proves) throws IOException {
        return null;
    }

    /**
     * The algorithms that DIGEST offers, the preferred first: {@code SHA-256}, {@code MD5} or both. A client takes the
     * first that it knows, before it names its user.
     */
    default List<String> digestAlgorithms(String realmName) throws IOException {
        return List.of("MD5");
    }

    /** Checks a DIGEST login whose secret is hashed with this algorithm. */
    default @Nullable User checkDigest(String user, String realmName, String algorithm, Predicate<String> proves)
            throws IOException {
        return algorithm.equals("MD5") ? checkDigest(user, realmName, proves) : null;
    }

    /** Names the owner of a certificate chain that TLS has verified; the client's own certificate is the first. */
    default @Nullable User checkCertificate(List<X509Certificate> chain) throws IOException {
        return null;
    }
}
