package dev.wabi.security.login;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import java.io.IOException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** An app without an auth-method. From Servlet 3.0 on, its code can still log users in. */
final class NoLogin extends SessionLogin {
    NoLogin(Verifier verifier) {
        super(verifier, "NONE");
    }

    @Override
    public @Nullable Caller authenticate(GuardedRequest request, HttpServletResponse response) throws IOException {
        Caller caller = remembered(request);
        if (caller == null) {
            response.sendError(HttpServletResponse.SC_FORBIDDEN);
        }
        return caller;
    }

    @Override
    public boolean canChallenge() {
        return false;
    }

    @Override
    public String describe() {
        return "the app has no auth-method, so nobody can log in"
                + (ApiLevel.running().isAbove(ApiLevel.SERVLET_2_5) ? " but through its own call of login" : "");
    }
}
