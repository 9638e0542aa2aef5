package dev.wabi.dispatcher.context;

import dev.wabi.api.app.AppStartException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Reads one app's settings. A value that makes no sense keeps the app from starting. */
record OwnSettings(Function<String, Optional<String>> source) {
    /** @param parser throws IllegalArgumentException with what it expects */
    <T> T get(String key, Function<String, T> parser, T otherwise) throws AppStartException {
        Optional<String> text = source.apply(key).map(String::strip);
        try {
            return text.map(parser).orElse(otherwise);
        } catch (IllegalArgumentException invalid) {
            throw new AppStartException("The app's setting " + key + " cannot be \"" + text.orElse("") + "\""
                    + (invalid instanceof Expected
                            ? ": " + invalid.getMessage()
                            : "; without it, the value is " + otherwise));
        }
    }

    boolean flag(String key, boolean otherwise) throws AppStartException {
        return Boolean.parseBoolean(text(key, "(?i)true|false", "true or false", Boolean.toString(otherwise)));
    }

    String text(String key, String regex, String expected, String otherwise) throws AppStartException {
        return get(
                key,
                text -> {
                    if (!text.matches(regex)) {
                        throw new Expected("it must be " + expected);
                    }
                    return text;
                },
                otherwise);
    }

    /** For an enum whose constants are in lower case. */
    <E extends Enum<E>> E choice(String key, E otherwise) throws AppStartException {
        Class<E> type = otherwise.getDeclaringClass();
        String names = String.join(
                "|", Arrays.stream(type.getEnumConstants()).map(Enum::name).toList());
        String name = text(key, "(?i)" + names, "one of " + names.replace("|", ", "), otherwise.name());
        return Enum.valueOf(type, name.toLowerCase(Locale.ROOT));
    }

    /** Its message is for the operator. */
    static final class Expected extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        Expected(String message) {
            super(message);
        }
    }
}
