package dev.wabi.security.login;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.http.Origin;
import dev.wabi.api.security.User;
import java.io.IOException;
import java.util.Objects;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Login through the app's own form (SRV.12.5.3). */
final class FormLogin extends SessionLogin {
    private final FormPages pages;
    private final SavedRequests saved;

    FormLogin(Verifier verifier, FormPages pages, SavedRequests saved) {
        super(verifier, HttpServletRequest.FORM_AUTH);
        this.pages = pages;
        this.saved = saved;
    }

    @Override
    public @Nullable Caller authenticate(GuardedRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        Caller caller = remembered(request);
        if (caller == null && saved.save(request, response)) {
            pages.showLogin(request, response);
        }
        return caller;
    }

    @Override
    public boolean isLoginAction(GuardedRequest request) {
        return request.paths().get(0).endsWith("/j_security_check");
    }

    @Override
    public void logIn(GuardedRequest request, HttpServletResponse response)
            throws IOException, ServletException, LoginPostponed {
        User user = check(request, response);
        if (user == null) {
            pages.showError(request, response);
            return;
        }
        request.webSession(true);
        remember(request, user);
        SavedRequest interrupted = saved.find(request);
        response.setHeader("Cache-Control", "no-store");
        response.setStatus(
                request.getProtocol().equals("HTTP/1.0")
                        ? HttpServletResponse.SC_FOUND
                        : HttpServletResponse.SC_SEE_OTHER);
        String origin = new Origin(request.getScheme(), request.getServerName(), request.getServerPort()).url();
        String target = interrupted != null ? interrupted.target() : request.getContextPath() + "/";
        response.setHeader("Location", response.encodeRedirectURL(origin + target));
    }

    @Override
    public boolean resume(GuardedRequest request) {
        SavedRequest interrupted = request.getMethod().equals("GET") ? saved.find(request) : null;
        if (interrupted == null
                || !interrupted.path().equals(request.paths().get(0))
                || !interrupted.query().equals(Objects.requireNonNullElse(request.getQueryString(), ""))
                || remembered(request) == null) {
            return false;
        }
        saved.replay(request, interrupted);
        return true;
    }

    private @Nullable User check(GuardedRequest request, HttpServletResponse response) throws LoginPostponed {
        String name = field(request, "j_username");
        String password = field(request, "j_password");
        try {
            return name == null || password == null ? null : verifier.password(request, name, password);
        } catch (LoginPostponed postponed) {
            if (postponed.status() != LoginPostponed.TOO_MANY_REQUESTS) {
                throw postponed;
            }
            response.setStatus(postponed.status());
            response.setIntHeader("Retry-After", postponed.seconds());
            return null;
        }
    }

    /** Browsers do not say how they encoded a form, and no filter runs before this one is read. */
    private static @Nullable String field(GuardedRequest request, String name) {
        String value = request.getParameter(name);
        return value == null || request.getCharacterEncoding() != null ? value : Credentials.redecode(value);
    }
}
