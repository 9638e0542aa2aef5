package dev.wabi.benchmarks.load;

/** How a workload's requests travel. */
public enum Transport {
    PLAIN(false),
    TLS(true),
    /** Over TLS, as browsers speak it. */
    HTTP2(true),
    PLAIN_NEW_CONNECTIONS(false),
    TLS_NEW_CONNECTIONS(true);

    private final boolean secure;

    Transport(boolean secure) {
        this.secure = secure;
    }

    public boolean isSecure() {
        return secure;
    }

    boolean keepsConnections() {
        return this != PLAIN_NEW_CONNECTIONS && this != TLS_NEW_CONNECTIONS;
    }
}
