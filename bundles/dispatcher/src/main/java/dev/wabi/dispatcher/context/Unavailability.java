package dev.wabi.dispatcher.context;

import java.util.concurrent.TimeUnit;
import javax.servlet.UnavailableException;

/** A time in which a servlet is out of service, as it said with an UnavailableException (SRV.2.3.3.2). */
record Unavailability(String reason, boolean permanent, long endNanos) {
    private static final int SECONDS_IF_UNKNOWN = 60;

    static Unavailability from(UnavailableException said) {
        int seconds = said.getUnavailableSeconds() > 0 ? said.getUnavailableSeconds() : SECONDS_IF_UNKNOWN;
        return new Unavailability(
                String.valueOf(said.getMessage()),
                said.isPermanent(),
                System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds));
    }

    boolean isOver() {
        return !permanent && System.nanoTime() - endNanos >= 0;
    }

    Notice notice() {
        double secondsLeft = (endNanos - System.nanoTime()) / 1e9;
        return permanent ? new Notice(reason) : new Notice(reason, (int) Math.max(1, Math.ceil(secondsLeft)));
    }

    /** Passes through the servlets that dispatched to the unavailable one without taking them out of service too. */
    static final class Notice extends UnavailableException {
        private static final long serialVersionUID = 1L;

        Notice(String reason) {
            super(reason);
        }

        Notice(String reason, int seconds) {
            super(reason, seconds);
        }
    }
}
