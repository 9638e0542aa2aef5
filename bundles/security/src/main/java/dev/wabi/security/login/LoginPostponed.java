package dev.wabi.security.login;

import javax.servlet.http.HttpServletResponse;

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
}
