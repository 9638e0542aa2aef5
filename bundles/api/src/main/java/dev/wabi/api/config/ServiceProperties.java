package dev.wabi.api.config;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the properties of OSGi services. */
public final class ServiceProperties {
    private ServiceProperties() {}

    /** A property's values without padding, whether it is absent, one value, an array or a collection. */
    public static Stream<String> strings(@Nullable Object property) {
        Stream<?> values = property instanceof Object[] array
                ? Arrays.stream(array)
                : property instanceof Collection<?> many ? many.stream() : Stream.ofNullable(property);
        return values.map(value -> value.toString().strip());
    }
}
