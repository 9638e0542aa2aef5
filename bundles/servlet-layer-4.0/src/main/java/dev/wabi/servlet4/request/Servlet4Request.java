package dev.wabi.servlet4.request;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.extension.Authenticator;
import dev.wabi.api.extension.Caller;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.syntax.FormParser;
import dev.wabi.dispatcher.syntax.MediaType;
import dev.wabi.dispatcher.syntax.RequestPath;
import dev.wabi.servlet4.async.AsyncRequest;
import dev.wabi.servlet4.context.Servlet4Context;
import dev.wabi.servlet4.multipart.MultipartBody;
import dev.wabi.servlet4.multipart.MultipartSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionIdListener;
import javax.servlet.http.Part;
import org.jspecify.annotations.Nullable;

/** The request on Servlet 4.0. */
public final class Servlet4Request extends AsyncRequest implements Servlet4DispatchedRequest {
    private final ManagedServlet calledServlet;
    private @Nullable MultipartBody multipart;

    public Servlet4Request(
            Response response, RoutingTable table, String contextPath, RequestPath asked, Match<ManagedServlet> match) {
        super(response, table, contextPath, asked, match);
        calledServlet = match.servlet();
    }

    @Override
    public long getContentLengthLong() {
        return bodyLength();
    }

    @Override
    public String changeSessionId() {
        HttpSession session = getSession(false);
        if (session == null) {
            throw new IllegalStateException("Cannot change the session's id: the request has no session");
        }
        renewSessionId();
        return getSession().getId();
    }

    /** A login changes the id too, and the listeners hear of that as well. */
    @Override
    protected void renewSessionId() {
        HttpSession session = response().session().find();
        if (session != null) {
            String oldId = session.getId();
            super.renewSessionId();
            ownContext()
                    .listeners()
                    .tellEach(
                            HttpSessionIdListener.class,
                            "sessionIdChanged",
                            each -> each.sessionIdChanged(new HttpSessionEvent(session), oldId));
        }
    }

    @Override
    public boolean authenticate(HttpServletResponse response) throws IOException, ServletException {
        if (getUserPrincipal() != null) {
            return true;
        }
        if (response.isCommitted()) {
            throw new IllegalStateException("Cannot authenticate: the response is committed");
        }
        Caller caller = authenticator().authenticate(guarded(), response);
        identify(() -> caller);
        return caller != null;
    }

    @Override
    public void login(@Nullable String name, @Nullable String password) throws ServletException {
        if (getUserPrincipal() != null) {
            throw new ServletException("Cannot log in: the request has a user already");
        }
        Caller caller =
                authenticator().login(guarded(), requireNonNullElse(name, ""), requireNonNullElse(password, ""));
        identify(() -> caller);
    }

    @Override
    public void logout() {
        Authenticator authenticator = ownContext().authenticator();
        if (authenticator != null) {
            authenticator.logout(guarded());
        }
        identify(() -> null);
    }

    /** Every user has the role {@code **}, unless the app has one of that name (Servlet 4.0, 13.3). */
    @Override
    public boolean isUserInRole(@Nullable String role) {
        Set<String> declared = context().definition().descriptor().security().roles();
        boolean anyUser = "**".equals(role) && !declared.contains(role);
        return anyUser ? getUserPrincipal() != null : super.isUserInRole(role);
    }

    /** An app without constraints has no guard, and yet may have logged a user in. */
    @Override
    protected @Nullable Caller unguardedCaller() {
        Authenticator authenticator = ownContext().authenticator();
        return authenticator == null ? null : authenticator.remembered(guarded());
    }

    private Authenticator authenticator() throws ServletException {
        Authenticator authenticator = ownContext().authenticator();
        if (authenticator == null) {
            throw new ServletException("Nobody can log in, since the bundle dev.wabi.security is not running");
        }
        return authenticator;
    }

    /** That of the app which the client called. */
    private Servlet4Context ownContext() {
        return (Servlet4Context) response().context();
    }

    @Override
    public Collection<Part> getParts() throws IOException, ServletException {
        if (multipart != null) {
            return multipart.parts();
        }
        ServletDefinition.Multipart config = multipartConfig();
        if (config == null) {
            throw new IllegalStateException("The servlet has no multipart configuration");
        }
        String type = getContentType();
        if (type == null || !type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
            throw new ServletException("The request is not of the type multipart/form-data, but of " + type);
        }
        return readMultipart(config).parts();
    }

    @Override
    public @Nullable Part getPart(String name) throws IOException, ServletException {
        return getParts().stream()
                .filter(part -> part.getName().equals(name))
                .findFirst()
                .orElse(null);
    }

    @Override
    protected void addBodyParameters(MediaType type, FormParser parser) {
        if (type.is("multipart/form-data")) {
            ServletDefinition.Multipart config = multipartConfig();
            MultipartBody body = multipart != null || config == null ? multipart : readMultipart(config);
            if (body != null) {
                body.addFieldsTo(parser, getCharacterEncoding());
            }
        }
    }

    @Override
    public void release() {
        try {
            super.release();
        } finally {
            if (multipart != null) {
                multipart.delete();
            }
        }
    }

    /** That of the running servlet; or else, as on Tomcat, of the one that the client called. */
    private ServletDefinition.@Nullable Multipart multipartConfig() {
        ManagedServlet running = dispatch().servlet();
        ServletDefinition.Multipart config =
                running == null ? null : running.definition().multipart();
        config = config != null ? config : calledServlet.definition().multipart();
        return config == null && context().options().casualMultipart() ? casualConfig() : config;
    }

    /** Tomcat's allowCasualMultipartParsing, which has the limit of a form. */
    private ServletDefinition.Multipart casualConfig() {
        int limit = context().options().maxFormBytes();
        return new ServletDefinition.Multipart("", limit, limit, limit);
    }

    private MultipartBody readMultipart(ServletDefinition.Multipart config) {
        InputStream body = Objects.requireNonNullElseGet(untakenBody(), this::getInputStream);
        MultipartSource source =
                new MultipartSource(requireNonNull(getContentType()), bodyLength(), getCharacterEncoding(), body);
        multipart = new MultipartBody(source, config, context());
        return multipart;
    }
}
