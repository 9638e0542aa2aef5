package dev.wabi.api.extension;

import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** Programmatic login to one app (Servlet 4.0, 13.3). */
@ConsumerType
public interface Authenticator {
    /** Who has logged in to the request's session, if anyone. */
    @Nullable
    Caller remembered(GuardedRequest request);

    /** The caller by the app's auth-method; or null, after answering with a challenge or a refusal. */
    @Nullable
    Caller authenticate(GuardedRequest request, HttpServletResponse response) throws IOException, ServletException;

    /** @throws ServletException if the realm does not accept the password, or cannot be asked just now */
    Caller login(GuardedRequest request, String name, String password) throws ServletException;

    /** Takes the login out of the request's session. */
    void logout(GuardedRequest request);
}
