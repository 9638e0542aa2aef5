package dev.wabi.dispatcher.session;

import dev.wabi.api.session.WebSession;
import org.jspecify.annotations.Nullable;

/** One request's session in one app. */
public interface SessionSource {
    @Nullable
    WebSession find();

    WebSession create();
}
