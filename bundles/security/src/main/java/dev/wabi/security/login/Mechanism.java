package dev.wabi.security.login;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import java.io.IOException;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** One app's way of finding out who calls. */
public interface Mechanism {
    /** The caller; or null, after answering with a challenge or a refusal. */
    @Nullable
    Caller authenticate(GuardedRequest request, HttpServletResponse response)
            throws IOException, ServletException, LoginPostponed;

    /** Who has logged in to the request's session, if anyone. */
    @Nullable
    Caller remembered(GuardedRequest request);

    /** Logs in with a password that the app has asked for in its own way; null if it is wrong. */
    @Nullable
    Caller checkPassword(GuardedRequest request, String name, String password) throws LoginPostponed;

    /** Ends the login of the request's session. */
    void forget(GuardedRequest request);

    /** Whether {@link #authenticate} has a way to ask who calls. */
    default boolean canChallenge() {
        return true;
    }

    /** One line for {@code web:explain}. */
    String describe();

    /** Whether the request is for {@link #logIn} and not for the app. */
    default boolean isLoginAction(GuardedRequest request) {
        return false;
    }

    default void logIn(GuardedRequest request, HttpServletResponse response)
            throws IOException, ServletException, LoginPostponed {}

    /** Turns the request into the one that a login interrupted, if it stands for that, and says whether it did. */
    default boolean resume(GuardedRequest request) {
        return false;
    }
}
