package dev.wabi.deployer.state;

import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * All that decides what happens next at one context path.
 *
 * @param claims by bundle id
 * @param retiring versions that a swap has replaced, and that finish their requests
 * @param attached whether there is a container to run apps on
 * @param served whether the path has served since it was last free
 */
public record PathState(
        PathPhase phase,
        Map<Long, Claim> claims,
        Set<Contender> retiring,
        int expectations,
        int holds,
        boolean attached,
        boolean served) {

    /** What a request for the path gets. */
    public enum Answer {
        APP,
        WAIT,
        UNAVAILABLE,
        NOT_FOUND
    }

    public static PathState vacant(boolean attached) {
        return new PathState(PathPhase.VACANT, Map.of(), Set.of(), 0, 0, attached, false);
    }

    /** Requests wait for an app that is on its way. One that has served and fails gives 503, and others 404 (128.3.3). */
    public Answer answer() {
        if (serving() != null) {
            return holds > 0 ? Answer.WAIT : Answer.APP;
        }
        boolean holderReturns = holder() != null && claims.containsKey(holder().bundleId());
        if (holderReturns
                || expectations > 0
                || anyClaim(claim ->
                        claim.standing() != Claim.Standing.FAILED && claim.standing() != Claim.Standing.SUSPENDED)) {
            return Answer.WAIT;
        }
        return anyClaim(claim -> served || claim.contender().servedBefore()) ? Answer.UNAVAILABLE : Answer.NOT_FOUND;
    }

    /** The version that has the requests. */
    public @Nullable Contender serving() {
        return apartFromStart() instanceof PathPhase.Serving serving ? serving.holder() : null;
    }

    /** The version that starts, or is being switched to. */
    public @Nullable Contender incoming() {
        if (phase instanceof PathPhase.Starting starting) {
            return starting.next();
        }
        return phase instanceof PathPhase.Switching switching ? switching.next() : null;
    }

    /** The version that serves or stops, or for which the path is reserved; else the one that starts. */
    public @Nullable Contender holder() {
        PathPhase held = apartFromStart();
        if (held instanceof PathPhase.Reserved reserved) {
            return reserved.holder();
        }
        if (held instanceof PathPhase.Stopping stopping) {
            return stopping.holder();
        }
        return held instanceof PathPhase.Serving serving ? serving.holder() : incoming();
    }

    /** Null if it has no claim, or its bundle has made a later one. */
    public Claim.@Nullable Standing standingOf(Contender contender) {
        Claim claim = claims.get(contender.bundleId());
        return claim != null && claim.contender().equals(contender) ? claim.standing() : null;
    }

    /** Whether a swap's new version is still to be switched to, or to be given up. */
    public boolean isReplacing(Contender contender) {
        return standingOf(contender) == Claim.Standing.REPLACING || contender.equals(incoming());
    }

    public boolean isStopping(Contender contender) {
        return retiring.contains(contender) || phase.equals(new PathPhase.Stopping(contender));
    }

    /** From the beginning of its start to the end of its stop. */
    public boolean isRunning(Contender contender) {
        return contender.equals(serving()) || contender.equals(incoming()) || isStopping(contender);
    }

    public boolean isIdle() {
        return retiring.isEmpty() && (phase instanceof PathPhase.Vacant || phase instanceof PathPhase.Reserved);
    }

    /** Whether every bundle that is ready has been deployed, has failed or has collided. */
    public boolean isSettled() {
        return !anyClaim(claim ->
                claim.standing() == Claim.Standing.READY && !claim.contender().equals(serving()));
    }

    /** The suspended holder whose reservation is running out, or null. */
    public @Nullable Contender awaited() {
        return attached
                        && phase instanceof PathPhase.Reserved reserved
                        && standingOf(reserved.holder()) == Claim.Standing.SUSPENDED
                ? reserved.holder()
                : null;
    }

    boolean isFree() {
        return attached && isIdle() && claims.isEmpty() && expectations == 0;
    }

    private PathPhase apartFromStart() {
        if (phase instanceof PathPhase.Starting starting) {
            return starting.before();
        }
        return phase instanceof PathPhase.Switching switching ? switching.before() : phase;
    }

    private boolean anyClaim(Predicate<Claim> test) {
        return claims.values().stream().anyMatch(test);
    }
}
