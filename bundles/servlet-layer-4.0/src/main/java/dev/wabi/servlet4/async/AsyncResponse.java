package dev.wabi.servlet4.async;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.session.SessionTracker;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UnsupportedEncodingException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import javax.servlet.ServletOutputStream;
import javax.servlet.http.Cookie;
import org.jspecify.annotations.Nullable;

/**
 * The methods of a response that deal with non-blocking writes, upgrades and trailers. From startAsync on, each change
 * passes a {@link WriteLock}; to a thread that is shut out, the response is committed.
 */
public abstract class AsyncResponse extends Response {
    private @Nullable AsyncCycle cycle;
    private @Nullable ResponseOutput output;
    private @Nullable WriteLock lock;
    private @Nullable Supplier<Map<String, String>> trailers;

    private interface Change<E extends Exception> {
        void make() throws E;
    }

    protected AsyncResponse(Exchange exchange, AppContext context, SessionTracker session) {
        super(exchange, context, session);
    }

    @Override
    protected final ResponseOutput output() {
        if (output == null) {
            output = new ResponseOutput(super.output(), requireNonNull(cycle)::startedRunner);
        }
        return output;
    }

    @Override
    public ServletOutputStream getOutputStream() {
        change(super::getOutputStream);
        return output();
    }

    @Override
    public PrintWriter getWriter() throws UnsupportedEncodingException {
        if (lock == null) {
            return super.getWriter();
        }
        if (!lock.enter()) {
            return new PrintWriter(output(), false, UTF_8);
        }
        try {
            return super.getWriter();
        } finally {
            lock.leave();
        }
    }

    @Override
    public void setTrailerFields(@Nullable Supplier<Map<String, String>> supplier) {
        if (exchange().protocol().equals("HTTP/1.0")) {
            throw new IllegalStateException("HTTP/1.0 has no trailer fields");
        }
        changeUncommitted(() -> {
            if (isCommitted()) {
                throw new IllegalStateException("Cannot set trailer fields: the response is committed");
            }
            trailers = supplier;
            exchange().sendTrailers(this::trailerFields);
        });
    }

    @Override
    public @Nullable Supplier<Map<String, String>> getTrailerFields() {
        return trailers;
    }

    private List<Header> trailerFields() {
        Map<String, String> fields = trailers == null ? null : trailers.get();
        return fields == null
                ? List.of()
                : fields.entrySet().stream()
                        .filter(field -> field.getKey() != null && field.getValue() != null)
                        .map(field -> new Header(field.getKey(), field.getValue()))
                        .toList();
    }

    @Override
    public boolean isCommitted() {
        return super.isCommitted() || (lock != null && !lock.isAllowed());
    }

    @Override
    protected void put(@Nullable String name, @Nullable String value, boolean replace) {
        change(() -> super.put(name, value, replace));
    }

    @Override
    protected void declareLength(long length) {
        change(() -> super.declareLength(length));
    }

    @Override
    public void setStatus(int code) {
        change(() -> super.setStatus(code));
    }

    @Override
    public void addCookie(Cookie cookie) {
        change(() -> super.addCookie(cookie));
    }

    @Override
    public void setContentType(@Nullable String type) {
        change(() -> super.setContentType(type));
    }

    @Override
    public void setCharacterEncoding(@Nullable String charset) {
        change(() -> super.setCharacterEncoding(charset));
    }

    @Override
    public void setLocale(@Nullable Locale locale) {
        change(() -> super.setLocale(locale));
    }

    @Override
    public void setBufferSize(int bytes) {
        changeUncommitted(() -> super.setBufferSize(bytes));
    }

    @Override
    public void resetBuffer() {
        changeUncommitted(() -> super.resetBuffer());
    }

    @Override
    public void reset() {
        changeUncommitted(() -> super.reset());
    }

    @Override
    public void sendError(int code, @Nullable String message) throws IOException {
        changeUncommitted(() -> super.sendError(code, message));
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        changeUncommitted(() -> super.sendRedirect(location));
    }

    @Override
    public void sendFile(Path file, long offset, long length) throws IOException {
        changeUncommitted(() -> super.sendFile(file, offset, length));
    }

    /** Returns false, and changes nothing, if this thread is shut out. */
    private <E extends Exception> boolean change(Change<E> change) throws E {
        WriteLock held = lock;
        if (held != null && !held.enter()) {
            return false;
        }
        try {
            change.make();
            return true;
        } finally {
            if (held != null) {
                held.leave();
            }
        }
    }

    private <E extends Exception> void changeUncommitted(Change<E> change) throws E {
        if (!change(change)) {
            throw new IllegalStateException(ResponseOutput.SHUT_OUT);
        }
    }

    final void joinCycle(AsyncCycle own) {
        cycle = own;
    }

    final void makeThreadSafe() {
        lock = new WriteLock();
        output().guardWith(lock);
    }

    final void reserve() {
        requireNonNull(lock).reserve();
    }

    final void share() {
        requireNonNull(lock).share();
    }

    final void revoke() {
        if (lock != null) {
            lock.revoke();
        }
    }

    /** The head must not leave before the request ends, when the connection is handed over. */
    final void prepareSwitch() {
        setStatus(SC_SWITCHING_PROTOCOLS);
        output().holdBack();
    }

    /** False if the app has thought better of it, or has failed. */
    final boolean isSwitchingProtocols() {
        return status() == SC_SWITCHING_PROTOCOLS && !isHeadSent();
    }

    final ResponseHead headOfSwitch() {
        return takeHead();
    }
}
