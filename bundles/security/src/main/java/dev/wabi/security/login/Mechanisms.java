package dev.wabi.security.login;

import dev.wabi.api.app.AppStartException;
import dev.wabi.api.descriptor.SecurityConfig;
import java.time.InstantSource;
import java.util.Locale;
import java.util.Objects;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** Makes the mechanism that a {@code <login-config>} asks for. */
public final class Mechanisms {
    private Mechanisms() {}

    public static Mechanism of(
            SecurityConfig.@Nullable Login login, Verifier verifier, ServletContext context, int maxSavedBodyBytes)
            throws AppStartException {
        if (login == null) {
            return new NoLogin(verifier);
        }
        String realmName = Objects.requireNonNullElse(login.realmName(), "Authentication required");
        return switch (Objects.requireNonNullElse(login.method(), "").toUpperCase(Locale.ROOT)) {
            case "", "NONE" -> new NoLogin(verifier);
            case "BASIC" -> new BasicLogin(verifier, realmName);
            case "DIGEST" -> new DigestLogin(verifier, realmName, new Nonces(InstantSource.system()));
            case "CLIENT-CERT", "CLIENT_CERT" -> new CertificateLogin(verifier);
            case "FORM" ->
                new FormLogin(
                        verifier,
                        new FormPages(context, login),
                        new SavedRequests(maxSavedBodyBytes, InstantSource.system()));
            default ->
                throw new AppStartException(login.origin() + ": the auth-method " + login.method()
                        + " is none of BASIC, DIGEST, FORM and CLIENT-CERT");
        };
    }
}
