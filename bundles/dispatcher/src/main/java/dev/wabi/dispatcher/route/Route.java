package dev.wabi.dispatcher.route;

import dev.wabi.dispatcher.app.WebApp;
import java.util.List;
import java.util.function.Predicate;

/** What holds for one context path or alias. It is replaced whole. */
sealed interface Route {
    /** Where this route's requests wait. */
    WaitingRoom room();

    /** @param older the versions before this one that have not stopped, and may have sessions in use */
    record Serving(WebApp app, List<WebApp> older, WaitingRoom room) implements Route {}

    /** @param stem the alias without a trailing slash */
    record Alias(WebApp app, String stem, Predicate<String> claims, WaitingRoom room) implements Route {}

    record Held(WaitingRoom room) implements Route {}

    record Refused(WaitingRoom room) implements Route {}
}
