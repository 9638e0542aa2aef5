package dev.wabi.dispatcher.request;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The attributes of a request that are the same in every dispatch. */
public interface Attributes {
    @Nullable
    Object get(String name);

    /** Removes the attribute if the value is null. */
    void set(String name, @Nullable Object value);

    Collection<String> names();
}
