package dev.wabi.dispatcher.response;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.session.SessionTracker;
import dev.wabi.dispatcher.syntax.HttpDates;
import dev.wabi.dispatcher.syntax.SetCookieHeader;
import dev.wabi.dispatcher.syntax.Urls;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UnsupportedEncodingException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import javax.servlet.ServletOutputStream;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** The response to a client's request. */
public class Response implements HttpServletResponse {
    private final Exchange exchange;
    private final AppContext context;
    private final SessionTracker session;
    private final ResponseHeaders headers;
    private final ResponseBody body = new ResponseBody(this);
    private int status = SC_OK;
    private boolean including;
    private boolean streamTaken;
    private boolean finishedInsideInclude;
    private @Nullable BodyWriter text;
    private @Nullable PrintWriter writer;
    private @Nullable SentError error;

    public Response(Exchange exchange, AppContext context, SessionTracker session) {
        this.exchange = exchange;
        this.context = context;
        this.session = session;
        this.headers = new ResponseHeaders(
                context.options().poweredBy(), context.options().responseEncoding());
    }

    public Exchange exchange() {
        return exchange;
    }

    public AppContext context() {
        return context;
    }

    public SessionTracker session() {
        return session;
    }

    public int status() {
        return status;
    }

    public @Nullable SentError sentError() {
        return error;
    }

    /** Unlike {@link #isCommitted}, false while a closed response waits for the request to end. */
    public boolean isHeadSent() {
        return body.isHeadSent();
    }

    /** Whether nothing more can be written. */
    public boolean isClosed() {
        return body.isClosed();
    }

    public boolean hasContent() {
        return !body.isEmpty();
    }

    public boolean isIncluding() {
        return including;
    }

    /** An included servlet cannot change status or headers (SRV.8.3). Returns the setting before. */
    public boolean setIncluding(boolean now) {
        boolean before = including;
        including = now;
        return before;
    }

    /** Closes the response for the app. */
    public void seal() throws IOException {
        body.seal();
    }

    /** After a forward inside an include, the pages around it go on writing. That has no effect, and is no error. */
    public void finishInsideInclude() throws IOException {
        finishedInsideInclude = true;
        body.finish();
    }

    /** Starts over for an error page, keeping the headers that do not describe the old body. */
    public void reopen(int errorStatus) {
        status = errorStatus;
        error = null;
        headers.forgetBody();
        startOver();
    }

    /** Sends part of a file as the whole body. */
    public void sendFile(Path file, long offset, long length) throws IOException {
        body.sendFile(file, offset, length);
    }

    public void finish() throws IOException {
        body.finish();
    }

    public void abort() {
        body.abort();
    }

    /** Where the app's bytes and text go. A later API puts a stream of its own in front. */
    protected OwnStream output() {
        return body;
    }

    /** For a switch of protocols: returns the head, which the caller sends, and drops the body. */
    protected final ResponseHead takeHead() {
        session.save();
        body.markSent();
        return head();
    }

    /** What the app has said the body's length to be, or -1. */
    protected final long declaredLength() {
        return headers.length();
    }

    protected void declareLength(long length) {
        if (isHeadOpen()) {
            body.closeText();
            headers.setLength(length);
        }
    }

    /** The value of the Set-Cookie header. */
    protected String format(Cookie cookie) {
        return SetCookieHeader.format(cookie);
    }

    /** As it stands, without the length. */
    protected final ResponseHead head() {
        return new ResponseHead(status, headers.toList(session.cookie()));
    }

    @Override
    public void setStatus(int code) {
        if (isHeadOpen()) {
            status = code;
        }
    }

    /** The text is not sent: HTTP/2 has no place for it, and clients ignore it. */
    @Deprecated
    @Override
    public void setStatus(int code, @Nullable String reason) {
        setStatus(code);
    }

    @Override
    public void sendError(int code) throws IOException {
        sendError(code, null);
    }

    @Override
    public void sendError(int code, @Nullable String message) throws IOException {
        if (!including) {
            resetBuffer();
            status = code;
            error = new SentError(code, message);
            body.seal();
        }
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        if (!including) {
            resetBuffer();
            status = SC_FOUND;
            headers.put("Location", Urls.absolute(location, exchange.origin(), exchange.rawPath()), true);
            headers.setLength(-1);
            body.seal();
        }
    }

    @Override
    public boolean containsHeader(String name) {
        return headers.contains(name) || (name.equalsIgnoreCase("Set-Cookie") && session.cookie() != null);
    }

    @Override
    public void setHeader(@Nullable String name, @Nullable String value) {
        put(name, value, true);
    }

    @Override
    public void addHeader(@Nullable String name, @Nullable String value) {
        put(name, value, false);
    }

    @Override
    public void setIntHeader(String name, int value) {
        put(name, Integer.toString(value), true);
    }

    @Override
    public void addIntHeader(String name, int value) {
        put(name, Integer.toString(value), false);
    }

    @Override
    public void setDateHeader(String name, long date) {
        put(name, HttpDates.format(date), true);
    }

    @Override
    public void addDateHeader(String name, long date) {
        put(name, HttpDates.format(date), false);
    }

    @Override
    public void addCookie(Cookie cookie) {
        if (isHeadOpen()) {
            headers.put("Set-Cookie", format(cookie), false);
        }
    }

    @Override
    public void setContentLength(int length) {
        declareLength(length);
    }

    @Override
    public void setContentType(@Nullable String type) {
        if (isHeadOpen()) {
            headers.content().setType(type);
        }
    }

    @Override
    public @Nullable String getContentType() {
        return headers.content().type();
    }

    @Override
    public void setCharacterEncoding(@Nullable String charset) {
        if (isHeadOpen()) {
            headers.content().setCharset(charset);
        }
    }

    @Override
    public String getCharacterEncoding() {
        return headers.content().charset();
    }

    @Override
    public void setLocale(@Nullable Locale locale) {
        if (locale != null && isHeadOpen()) {
            headers.content()
                    .setLocale(locale, context.definition().descriptor().localeEncodings());
        }
    }

    @Override
    public Locale getLocale() {
        return Objects.requireNonNullElseGet(headers.content().locale(), Locale::getDefault);
    }

    @Override
    public ServletOutputStream getOutputStream() {
        if (writer != null && !finishedInsideInclude) {
            throw new IllegalStateException("getWriter() has been called for this response");
        }
        streamTaken = true;
        return output();
    }

    @Override
    public PrintWriter getWriter() throws UnsupportedEncodingException {
        if (streamTaken && !finishedInsideInclude) {
            throw new IllegalStateException("getOutputStream() has been called for this response");
        }
        if (writer == null) {
            text = new BodyWriter(output(), headers.content().fixCharset());
            writer = new ResponseWriter(text);
        }
        return writer;
    }

    @Override
    public void setBufferSize(int bytes) {
        if (!including) {
            body.setSize(bytes);
        }
    }

    @Override
    public int getBufferSize() {
        return body.size();
    }

    @Override
    public void flushBuffer() throws IOException {
        output().flush();
    }

    @Override
    public boolean isCommitted() {
        return body.isCommitted();
    }

    @Override
    public void resetBuffer() {
        if (isCommitted()) {
            throw new IllegalStateException("The response is committed");
        }
        body.discard();
        if (text != null) {
            text.reset();
        }
    }

    @Override
    public void reset() {
        if (!including || isCommitted()) {
            resetBuffer();
            status = SC_OK;
            headers.clear();
            startOver();
        }
    }

    @Override
    public @Nullable String encodeURL(@Nullable String url) {
        String id = url == null || url.startsWith("#") ? null : session.idForUrls();
        if (url == null || id == null) {
            return url;
        }
        String absolute = Urls.absolute(url, exchange.origin(), exchange.rawPath());
        boolean inApp = Urls.leadsInto(absolute, exchange.origin(), context.getContextPath());
        return inApp
                ? Urls.withSessionId(
                        url.isEmpty() ? absolute : url,
                        context.options().tracking().urlParameter(),
                        id)
                : url;
    }

    @Override
    public @Nullable String encodeRedirectURL(@Nullable String url) {
        return encodeURL(url);
    }

    @Deprecated
    @Override
    public @Nullable String encodeUrl(@Nullable String url) {
        return encodeURL(url);
    }

    @Deprecated
    @Override
    public @Nullable String encodeRedirectUrl(@Nullable String url) {
        return encodeURL(url);
    }

    private boolean isHeadOpen() {
        return !including && !isCommitted();
    }

    /** All headers that the app sets by name come through here. */
    protected void put(@Nullable String name, @Nullable String value, boolean replace) {
        if (name != null && !name.isEmpty() && value != null && isHeadOpen()) {
            // It may be the length, after which each write has to be counted.
            body.closeText();
            headers.put(name, value, replace);
        }
    }

    private void startOver() {
        body.discard();
        streamTaken = false;
        text = null;
        writer = null;
    }
}
