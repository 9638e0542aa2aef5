package dev.wabi.security.login;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.security.User;
import java.io.IOException;
import java.util.List;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** HTTP Basic (RFC 7617). */
final class BasicLogin extends SessionLogin {
    private final String challenge;

    BasicLogin(Verifier verifier, String realmName) {
        super(verifier, HttpServletRequest.BASIC_AUTH);
        boolean fitsHeader = realmName.chars().allMatch(c -> c <= 0xFF);
        challenge = "Basic realm=" + Credentials.quote(fitsHeader ? realmName : Credentials.asUtf8Bytes(realmName));
    }

    @Override
    public @Nullable Caller authenticate(GuardedRequest request, HttpServletResponse response)
            throws IOException, LoginPostponed {
        String sent = Credentials.after("Basic", request.getHeader("Authorization"));
        Caller caller = sent == null ? remembered(request) : check(request, Credentials.basic(sent));
        if (caller == null) {
            response.setHeader("WWW-Authenticate", challenge);
            response.sendError(HttpServletResponse.SC_UNAUTHORIZED);
        }
        return caller;
    }

    private @Nullable Caller check(GuardedRequest request, List<String> sent) throws LoginPostponed {
        User user = sent.isEmpty() ? null : verifier.password(request, sent.get(0), sent.get(1));
        return user == null ? null : remember(request, user);
    }
}
