package dev.wabi.dispatcher.context;

import dev.wabi.api.runtime.AppPart;
import java.util.List;
import javax.servlet.Filter;

/** A filter that has been initialised. Two are the same only if they are one object, whatever the app's equals says. */
public final class ManagedFilter {
    private final String name;
    private final String className;
    private final String origin;
    private final boolean asyncSupported;
    private final Filter filter;

    public ManagedFilter(String name, String className, String origin, boolean asyncSupported, Filter filter) {
        this.asyncSupported = asyncSupported;
        this.name = name;
        this.className = className;
        this.origin = origin;
        this.filter = filter;
    }

    public String name() {
        return name;
    }

    public String origin() {
        return origin;
    }

    public boolean asyncSupported() {
        return asyncSupported;
    }

    Filter filter() {
        return filter;
    }

    public AppPart describe(List<String> mappings) {
        return new AppPart(name, className, mappings, origin, "running");
    }
}
