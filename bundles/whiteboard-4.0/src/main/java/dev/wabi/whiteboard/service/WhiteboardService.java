package dev.wabi.whiteboard.service;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_NAME;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_SELECT;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_DEFAULT_CONTEXT_NAME;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_TARGET;

import java.util.Comparator;
import java.util.Dictionary;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.Filter;
import org.osgi.framework.ServiceReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A service in one role, as its properties were at one moment. When they change, another takes its place. */
public final class WhiteboardService {
    /** The highest ranking first, and among equals the oldest. Unlike a ServiceReference's order, it never changes. */
    public static final Comparator<WhiteboardService> BY_RANK = Comparator.comparing(
                    (WhiteboardService service) -> service.ranking, Comparator.reverseOrder())
            .thenComparingLong(WhiteboardService::id);

    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.whiteboard");
    private static final String DEFAULT_SELECT =
            "(" + HTTP_WHITEBOARD_CONTEXT_NAME + "=" + HTTP_WHITEBOARD_DEFAULT_CONTEXT_NAME + ")";

    private final ServiceReference<?> reference;
    private final Bundle bundle;
    private final long id;
    private final int ranking;
    private final Role role;
    private final List<Claim> claims;
    private final @Nullable Filter select;
    private final @Nullable Filter target;
    private final @Nullable Rejection invalid;

    private WhiteboardService(ServiceReference<?> reference, Bundle bundle, Role.Kind kind) {
        this.reference = reference;
        this.bundle = bundle;
        id = (Long) requireNonNull(reference.getProperty(Constants.SERVICE_ID));
        ranking = reference.getProperty(Constants.SERVICE_RANKING) instanceof Integer given ? given : 0;
        PropertyReader properties = new PropertyReader(reference);
        role = Roles.read(kind, reference, properties);
        claims = role.claims();
        select = kind.selectsContext() ? properties.filter(HTTP_WHITEBOARD_CONTEXT_SELECT) : null;
        target = properties.filter(HTTP_WHITEBOARD_TARGET);
        invalid = properties.rejection();
        properties.ignored().forEach(value -> LOG.warn("The whiteboard ignores a property of {}: {}", this, value));
    }

    /** One for each role that the service has. */
    public static List<WhiteboardService> of(ServiceReference<?> reference) {
        Bundle bundle = reference.getBundle();
        return bundle == null
                ? List.of()
                : Stream.of(Role.Kind.values())
                        .filter(kind -> Roles.isOfKind(kind, reference))
                        .map(kind -> new WhiteboardService(reference, bundle, kind))
                        .toList();
    }

    public ServiceReference<?> reference() {
        return reference;
    }

    public Bundle bundle() {
        return bundle;
    }

    public long id() {
        return id;
    }

    public Role role() {
        return role;
    }

    public Role.Kind kind() {
        return role.kind();
    }

    public List<Claim> claims() {
        return claims;
    }

    /** What is wrong with its properties; null if nothing is. */
    public @Nullable Rejection invalid() {
        return invalid;
    }

    public boolean targets(Supplier<Dictionary<String, Object>> runtimeProperties) {
        return target == null || target.match(runtimeProperties.get());
    }

    public boolean selects(Dictionary<String, ?> helperProperties) {
        return select == null
                ? HTTP_WHITEBOARD_DEFAULT_CONTEXT_NAME.equals(helperProperties.get(HTTP_WHITEBOARD_CONTEXT_NAME))
                : select.match(helperProperties);
    }

    /** The filter by which it selects its contexts. */
    public String selection() {
        return select == null ? DEFAULT_SELECT : select.toString();
    }

    /** Its kind, and the best name that is known without its object. */
    public String label() {
        Object name = role.name() != null ? role.name() : reference.getProperty("component.name");
        return kind().name().toLowerCase(Locale.ROOT) + " " + requireNonNullElse(name, "service " + id);
    }

    public String origin() {
        return "bundle " + bundle.getSymbolicName() + " [" + bundle.getBundleId() + "]";
    }

    @Override
    public String toString() {
        return label() + " of " + origin();
    }
}
