package dev.wabi.security.login;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.http.Header;
import dev.wabi.api.session.WebSession;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.regex.Pattern;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Keeps the request that a form login interrupts, and replays it afterwards (SRV.12.5.3). */
final class SavedRequests {
    private static final String NOTE = "security.request";

    /** An app that names its session cookie gives the parameter that name too, so an id is also known by its form. */
    private static final Pattern SESSION_ID =
            Pattern.compile(";(jsessionid=[^/;]*|[^/;=]+=\\p{XDigit}{32}(?![^/;]))", Pattern.CASE_INSENSITIVE);

    /** These belong to one connection or to what the browser had at the time, or are secret. */
    private static final Pattern UNSAVED_HEADER = Pattern.compile(
            "cookie|(proxy-)?authorization|connection|keep-alive|te|upgrade|expect|transfer-encoding",
            Pattern.CASE_INSENSITIVE);

    // Anyone can make an app save a request, so all but small ones draw on a budget.
    private static final int SMALL_BYTES = 2048;
    private static final long BUDGET_BYTES = 16 << 20;
    private static final Duration BUDGET_PERIOD = Duration.ofMinutes(30);

    private final int maxBodyBytes;
    private final InstantSource clock;
    private long budget;
    private Instant refill = Instant.MIN;

    SavedRequests(int maxBodyBytes, InstantSource clock) {
        this.maxBodyBytes = maxBodyBytes;
        this.clock = clock;
    }

    /** Returns false, after saying so to the client, if the request's body would be lost. */
    boolean save(GuardedRequest request, HttpServletResponse response) throws IOException {
        if (isPartOfPage(request)) {
            return true;
        }
        byte[] body = request.getContentLength() > maxBodyBytes ? null : readBody(request);
        if (body == null) {
            response.sendError(HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE, "Log in first, then send this again");
            return false;
        }
        byte[] note = new SavedRequest(
                        request.getMethod().equals("HEAD") ? "GET" : request.getMethod(),
                        request.paths().get(0),
                        target(request),
                        body,
                        headers(request))
                .encode();
        boolean fits = afford(note.length);
        if (!fits && body.length > 0) {
            response.setIntHeader("Retry-After", 60);
            response.sendError(HttpServletResponse.SC_SERVICE_UNAVAILABLE, "Log in first, then send this again");
            return false;
        }
        requireNonNull(request.webSession(true)).setNote(NOTE, fits ? note : null);
        return true;
    }

    @Nullable
    SavedRequest find(GuardedRequest request) {
        WebSession session = request.webSession(false);
        return session == null ? null : SavedRequest.decode(session.note(NOTE));
    }

    void replay(GuardedRequest request, SavedRequest saved) {
        requireNonNull(request.webSession(false)).setNote(NOTE, null);
        request.replay(saved.method(), saved.headers(), saved.body());
    }

    synchronized boolean afford(int bytes) {
        if (bytes <= SMALL_BYTES) {
            return true;
        }
        if (clock.instant().isAfter(refill)) {
            refill = clock.instant().plus(BUDGET_PERIOD);
            budget = Math.max(BUDGET_BYTES, 256L * maxBodyBytes);
        }
        if (bytes > budget) {
            return false;
        }
        budget -= bytes;
        return true;
    }

    /** The login page's own icon or style sheet must not replace the page that the visitor asked for. */
    private boolean isPartOfPage(GuardedRequest request) {
        String mode = request.getHeader("Sec-Fetch-Mode");
        boolean part =
                mode != null ? !mode.equals("navigate") : request.paths().get(0).endsWith("/favicon.ico");
        return part && find(request) != null;
    }

    private byte @Nullable [] readBody(GuardedRequest request) throws IOException {
        InputStream in = request.getInputStream();
        byte[] body = in.readNBytes(maxBodyBytes);
        return in.read() < 0 ? body : null;
    }

    /** With two slashes at its start, the redirect would lead to another host. */
    private static String target(GuardedRequest request) {
        String uri = SESSION_ID.matcher(request.getRequestURI()).replaceAll("").replaceFirst("^[/\\\\]+", "/");
        return request.getQueryString() == null ? uri : uri + "?" + request.getQueryString();
    }

    private static List<Header> headers(GuardedRequest request) {
        boolean reads = request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
        List<Header> headers = new ArrayList<>();
        for (Enumeration<?> names = request.getHeaderNames(); names.hasMoreElements(); ) {
            String name = (String) names.nextElement();
            if (!UNSAVED_HEADER.matcher(name).matches() && !(reads && FormPages.isCondition(name))) {
                for (Enumeration<?> values = request.getHeaders(name); values.hasMoreElements(); ) {
                    headers.add(new Header(name, (String) values.nextElement()));
                }
            }
        }
        return headers;
    }
}
