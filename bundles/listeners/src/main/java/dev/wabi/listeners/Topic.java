package dev.wabi.listeners;

import dev.wabi.api.event.AppEvent;
import java.util.Locale;

/** The kinds of event from which an observer chooses. */
enum Topic {
    LIFE_CYCLE,
    SESSION,
    REQUEST;

    static Topic of(AppEvent event) {
        if (event instanceof AppEvent.LifeCycle) {
            return LIFE_CYCLE;
        }
        return event instanceof AppEvent.SessionCreated || event instanceof AppEvent.SessionDestroyed
                ? SESSION
                : REQUEST;
    }

    /** As the service property spells it. */
    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
