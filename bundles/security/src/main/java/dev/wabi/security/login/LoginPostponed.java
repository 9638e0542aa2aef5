package dev.wabi.security.login;

import java.io.IOException;
import javax.servlet.http.HttpServletResponse;
import org.slf4j.LoggerFactory;

/** Credentials were not checked, and the client is to try again later. */
public final class LoginPostponed extends Exception {
    private static final long serialVersionUID = 1L;
    static final int TOO_MANY_REQUESTS = 429;

    private final int status;
    private final int seconds;

    private LoginPostponed(String message, int status, int seconds) {
        super(message, null, false, false);
        this.status = status;
        this.seconds = seconds;
    }

    static LoginPostponed throttled(int seconds) {
        return new LoginPostponed("too many failed logins", TOO_MANY_REQUESTS, seconds);
    }

    static LoginPostponed unavailable(String reason) {
        return new LoginPostponed(reason, HttpServletResponse.SC_SERVICE_UNAVAILABLE, 5);
    }

    public int status() {
        return status;
    }

    public int seconds() {
        return seconds;
    }

    /** Only a realm that fails is news for the operator; the throttle has its own log. */
    public void log(String app) {
        if (status == HttpServletResponse.SC_SERVICE_UNAVAILABLE) {
            LoggerFactory.getLogger(LoginPostponed.class).error("{}: nobody can log in: {}", app, getMessage());
        }
    }

    public void answer(String app, HttpServletResponse response) throws IOException {
        log(app);
        response.setIntHeader("Retry-After", seconds);
        response.sendError(status);
    }
}
