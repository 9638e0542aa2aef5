package dev.wabi.api.extension;

import dev.wabi.api.http.Header;
import dev.wabi.api.session.WebSession;
import java.util.List;
import java.util.function.Supplier;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The container's own request, with what a login mechanism needs. */
@ProviderType
public interface GuardedRequest extends HttpServletRequest {
    /**
     * The decoded, normalised paths inside the app that this request reaches: the one asked for, then that of its
     * welcome file if it has one. The request must be allowed on each.
     */
    List<String> paths();

    /** The session as {@link #getSession(boolean)} gives it. */
    @Nullable
    WebSession webSession(boolean create);

    /** Gives the present session a new id, and tells the client. */
    void changeSessionId();

    /** Says who calls. It is asked at most once, and only if the app wants to know. */
    void identify(Supplier<@Nullable Caller> caller);

    /** Makes this request stand for one saved before a form login. Its own cookies stay. */
    void replay(String method, List<Header> headers, byte[] body);
}
