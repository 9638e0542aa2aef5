package dev.wabi.dispatcher.mapping;

import dev.wabi.api.descriptor.ErrorPage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An app's error pages (SRV.9.9.2). */
public final class ErrorPages {
    private final Map<Integer, String> byStatus = new HashMap<>();
    private final Map<String, String> byException = new HashMap<>();
    private @Nullable String forAllOthers;

    public ErrorPages(List<ErrorPage> pages) {
        for (ErrorPage page : pages) {
            if (page.exceptionType() != null) {
                byException.put(page.exceptionType(), page.location());
            } else if (page.status() != null) {
                byStatus.put(page.status(), page.location());
            } else {
                forAllOthers = page.location();
            }
        }
    }

    public @Nullable String forStatus(int status) {
        String location = byStatus.get(status);
        return location != null || status < 400 ? location : forAllOthers;
    }

    /** The page of the closest class; failing that, of what a ServletException wraps; failing that, of status 500. */
    public @Nullable Choice forException(Throwable thrown) {
        Choice byType = byType(thrown);
        String location = forStatus(500);
        return byType != null || location == null ? byType : new Choice(location, thrown);
    }

    public boolean hasPageFor(Throwable thrown) {
        return byType(thrown) != null;
    }

    private @Nullable Choice byType(Throwable thrown) {
        List<Throwable> layers = Throwables.unwrapped(thrown);
        for (int depth = 0; depth < layers.size(); depth++) {
            for (Class<?> type = layers.get(depth).getClass(); type != null; type = type.getSuperclass()) {
                String location = byException.get(type.getName());
                if (location != null) {
                    // As on Tomcat, a page that matches the wrapper is still shown what it wraps.
                    return new Choice(location, layers.get(depth == 0 && layers.size() > 1 ? 1 : depth));
                }
            }
        }
        return null;
    }

    /** A page, and the exception that it is to show. */
    public record Choice(String location, Throwable shown) {}
}
