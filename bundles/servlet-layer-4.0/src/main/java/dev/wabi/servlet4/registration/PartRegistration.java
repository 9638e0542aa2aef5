package dev.wabi.servlet4.registration;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.servlet.Registration;
import org.jspecify.annotations.Nullable;

/** What the registrations of servlets and of filters have in common. */
abstract class PartRegistration<T> implements Registration.Dynamic {
    final RegistrationPhase phase;
    private final String name;
    private final Map<String, String> initParams = new LinkedHashMap<>();
    private @Nullable String className;
    private @Nullable T instance;
    private boolean asyncSupported;
    private boolean started;

    PartRegistration(
            RegistrationPhase phase,
            String name,
            @Nullable String className,
            Map<String, String> initParams,
            boolean asyncSupported) {
        this.phase = phase;
        this.name = name;
        this.className = className;
        this.initParams.putAll(initParams);
        this.asyncSupported = asyncSupported;
    }

    /** Says what runs under this name. */
    final void implement(@Nullable String implementation, @Nullable T given) {
        change();
        className = implementation;
        instance = given;
    }

    final @Nullable T instance() {
        return instance;
    }

    final boolean asyncSupported() {
        return asyncSupported;
    }

    /** From here on, the part's definition stays as it is. It can still be mapped. */
    final void markStarted() {
        started = true;
    }

    final boolean isStarted() {
        return started;
    }

    /** Comes before each change of the definition. */
    void change() {
        phase.change();
        if (started) {
            throw RegistrationPhase.alreadyInitialized(name);
        }
    }

    @Override
    public final String getName() {
        return name;
    }

    @Override
    public final @Nullable String getClassName() {
        return className;
    }

    @Override
    public final @Nullable String getInitParameter(String parameter) {
        return initParams.get(parameter);
    }

    @Override
    public final Map<String, String> getInitParameters() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(initParams));
    }

    @Override
    public final boolean setInitParameter(String parameter, String value) {
        return setInitParameters(Collections.singletonMap(parameter, value)).isEmpty();
    }

    @Override
    public final Set<String> setInitParameters(Map<String, String> parameters) {
        Set<String> conflicts = new LinkedHashSet<>();
        parameters.forEach((parameter, value) -> {
            require(parameter, "The name of an init parameter");
            require(value, "The value of the init parameter " + parameter);
            if (initParams.containsKey(parameter)) {
                conflicts.add(parameter);
            }
        });
        change();
        if (conflicts.isEmpty()) {
            initParams.putAll(parameters);
        }
        return conflicts;
    }

    @Override
    public final void setAsyncSupported(boolean supported) {
        change();
        asyncSupported = supported;
    }

    static <V> V require(@Nullable V value, String what) {
        if (value == null) {
            throw new IllegalArgumentException(what + " is null");
        }
        return value;
    }

    static List<String> requireSome(String @Nullable [] values, String what) {
        if (values == null || values.length == 0) {
            throw new IllegalArgumentException("No " + what + " is given");
        }
        return Stream.of(values).map(value -> require(value, "A " + what)).toList();
    }

    /** As on Tomcat, a pattern that can match nothing is refused. */
    static void checkPattern(String pattern) {
        boolean valid = pattern.startsWith("*.")
                ? !pattern.contains("/")
                : pattern.isEmpty() || (pattern.startsWith("/") && !pattern.contains("*."));
        if (!valid || pattern.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException(
                    "\"" + pattern + "\" is no URL pattern: it must be as /path, /path/* or *.extension");
        }
    }
}
