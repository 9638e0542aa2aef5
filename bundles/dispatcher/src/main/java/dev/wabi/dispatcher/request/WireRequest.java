package dev.wabi.dispatcher.request;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.syntax.AcceptLanguage;
import dev.wabi.dispatcher.syntax.CookieHeader;
import dev.wabi.dispatcher.syntax.FormParser;
import dev.wabi.dispatcher.syntax.MediaType;
import java.io.BufferedReader;
import java.io.InputStream;
import java.io.UnsupportedEncodingException;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Locale;
import javax.servlet.ServletInputStream;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** The half of a request that is the same in every dispatch: connection, headers and body. */
abstract class WireRequest implements HttpServletRequest {
    private final Exchange exchange;
    private final AppOptions options;
    private Message message;
    private @Nullable RequestContent content;
    private @Nullable List<Cookie> cookies;
    private @Nullable List<Locale> locales;

    WireRequest(Exchange exchange, AppOptions options) {
        this.exchange = exchange;
        this.options = options;
        this.message = new Message.Live(exchange);
    }

    final Exchange exchange() {
        return exchange;
    }

    final RequestContent content() {
        if (content == null) {
            content = new RequestContent(this, message, exchange.query(), options);
        }
        return content;
    }

    /** The length of the body, or -1. */
    protected final long bodyLength() {
        return message.contentLength();
    }

    /** The body for a parser of the container's own; null if the app has taken its stream or its reader. */
    protected final @Nullable InputStream untakenBody() {
        return content().isTaken() ? null : message.body();
    }

    /** Adds the parameters in a body that is not a URL-encoded form. Servlet 2.4 knows of none. */
    protected void addBodyParameters(MediaType type, FormParser parser) {}

    void replay(String method, List<Header> headers, byte[] body) {
        message = new ReplayedMessage(method, headers, body, message);
        content = null;
        locales = null;
    }

    @Override
    public String getMethod() {
        return message.method();
    }

    @Override
    public String getProtocol() {
        return exchange.protocol();
    }

    @Override
    public String getScheme() {
        return exchange.origin().scheme();
    }

    @Override
    public boolean isSecure() {
        return exchange.origin().secure();
    }

    @Override
    public String getServerName() {
        return exchange.origin().host();
    }

    @Override
    public int getServerPort() {
        return exchange.origin().port();
    }

    @Override
    public String getRemoteAddr() {
        InetSocketAddress client = exchange.remoteAddress();
        return client.isUnresolved()
                ? client.getHostString()
                : client.getAddress().getHostAddress();
    }

    /** The address, as the API allows: a look-up in DNS would hold the request up. */
    @Override
    public String getRemoteHost() {
        return getRemoteAddr();
    }

    @Override
    public int getRemotePort() {
        return exchange.remoteAddress().getPort();
    }

    @Override
    public String getLocalName() {
        return exchange.localAddress().getHostName();
    }

    @Override
    public String getLocalAddr() {
        return exchange.localAddress().getAddress().getHostAddress();
    }

    @Override
    public int getLocalPort() {
        return exchange.localAddress().getPort();
    }

    @Override
    public @Nullable String getHeader(@Nullable String name) {
        return name == null ? null : message.header(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return Collections.enumeration(message.headers(name));
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        return Collections.enumeration(message.headerNames());
    }

    @Override
    public int getIntHeader(String name) {
        String value = getHeader(name);
        return value == null ? -1 : Integer.parseInt(value);
    }

    @Override
    public long getDateHeader(String name) {
        return DateHeaders.parse(name, getHeader(name));
    }

    @Override
    public Cookie @Nullable [] getCookies() {
        if (cookies == null) {
            cookies = CookieHeader.parse(message.headers("Cookie"));
        }
        return cookies.isEmpty() ? null : cookies.toArray(new Cookie[0]);
    }

    @Override
    public Locale getLocale() {
        return getLocales().nextElement();
    }

    @Override
    public Enumeration<Locale> getLocales() {
        if (locales == null) {
            locales = AcceptLanguage.parse(message.headers("Accept-Language"));
        }
        return Collections.enumeration(locales);
    }

    @Override
    public int getContentLength() {
        long length = message.contentLength();
        return length > Integer.MAX_VALUE ? -1 : (int) length;
    }

    @Override
    public @Nullable String getContentType() {
        return message.header("Content-Type");
    }

    @Override
    public @Nullable String getCharacterEncoding() {
        return content().encoding();
    }

    @Override
    public void setCharacterEncoding(@Nullable String name) throws UnsupportedEncodingException {
        content().setEncoding(name);
    }

    @Override
    public ServletInputStream getInputStream() {
        return content().stream();
    }

    @Override
    public BufferedReader getReader() throws UnsupportedEncodingException {
        return content().reader();
    }
}
