package dev.wabi.dispatcher.route;

import dev.wabi.dispatcher.app.WebApp;
import java.util.List;
import java.util.function.Predicate;

/** What holds for one context path or alias. It is replaced whole. */
sealed interface Route {
    /** Where this route's requests wait. */
    WaitQueue queue();

    /** @param older the versions before this one that have not stopped, and may have sessions in use */
    record Serving(WebApp app, List<WebApp> older, WaitQueue queue) implements Route {}

    /** @param stem the alias without a trailing slash */
    record Alias(WebApp app, String stem, Predicate<String> claims, WaitQueue queue) implements Route {}

    record Held(WaitQueue queue) implements Route {}

    record Refused(WaitQueue queue) implements Route {}
}
