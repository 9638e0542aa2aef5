package dev.wabi.api.http;

/**
 * The scheme, host and port under which a client knows the server.
 *
 * @param host a name or an address; an IPv6 address keeps its brackets
 */
public record Origin(String scheme, String host, int port) {
    public boolean secure() {
        return scheme.equals("https");
    }

    /** The start of a URL, such as {@code https://example.org}, with the port unless it is the scheme's own. */
    public String url() {
        return scheme + "://" + host + (port == (secure() ? 443 : 80) ? "" : ":" + port);
    }
}
