package dev.wabi.connector.request;

import dev.wabi.connector.config.Limits;

/** A request that the connector answers itself. The message goes to the client, so it quotes nothing of the request. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final String reason;

    public Refusal(int status, String reason) {
        super(reason, null, false, false);
        this.status = status;
        this.reason = reason;
    }

    public static Refusal badRequest(String reason) {
        return new Refusal(400, reason);
    }

    public static Refusal lineTooLong(Limits limits) {
        return new Refusal(414, "The request line is longer than " + limits.requestLineBytes() + " bytes");
    }

    public static Refusal headersTooLarge(Limits limits) {
        return new Refusal(431, "The headers are larger than " + limits.headerBytes() + " bytes");
    }

    public static Refusal tooManyHeaders(Limits limits) {
        return new Refusal(431, "There are more than " + limits.headers() + " headers");
    }

    public static Refusal bodyTooLarge(Limits limits) {
        return new Refusal(413, "The body is larger than " + limits.bodyBytes() + " bytes");
    }

    public int status() {
        return status;
    }

    public String reason() {
        return reason;
    }
}
