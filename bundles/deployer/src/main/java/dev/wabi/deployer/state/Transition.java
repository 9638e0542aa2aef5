package dev.wabi.deployer.state;

import static dev.wabi.deployer.state.Claim.Standing.COLLIDED;
import static dev.wabi.deployer.state.Claim.Standing.FAILED;
import static dev.wabi.deployer.state.Claim.Standing.READY;
import static dev.wabi.deployer.state.Claim.Standing.REPLACING;
import static dev.wabi.deployer.state.Claim.Standing.SUSPENDED;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What an event makes of a state: first the event is taken in, then whatever has become due is begun. */
public record Transition(PathState next, List<PathAction> actions) {
    public static Transition of(PathState state, PathEvent event) {
        Draft draft = new Draft(state);
        draft.takeIn(event);
        draft.beginWhatIsDue();

        PathState next = draft.toState();
        if (next.awaited() != null && !next.awaited().equals(state.awaited())) {
            draft.act(PathAction.Type.WATCH_RESERVATION, next.awaited());
        }
        if (next.isFree() && !state.isFree()) {
            draft.act(PathAction.Type.DELETE_SESSIONS, null);
        }
        return new Transition(next, List.copyOf(draft.actions));
    }

    /** The next state while it is worked out. */
    private static final class Draft {
        private final List<PathAction> actions = new ArrayList<>();
        private final SortedMap<Long, Claim> claims;
        private final Set<Contender> retiring;
        private PathPhase phase;
        private int expectations;
        private int holds;
        private boolean attached;
        private boolean served;

        Draft(PathState state) {
            claims = new TreeMap<>(state.claims());
            retiring = new HashSet<>(state.retiring());
            phase = state.phase();
            expectations = state.expectations();
            holds = state.holds();
            attached = state.attached();
            served = state.served();
        }

        PathState toState() {
            boolean stillServed = served && (!claims.isEmpty() || expectations > 0);
            return new PathState(
                    phase, Map.copyOf(claims), Set.copyOf(retiring), expectations, holds, attached, stillServed);
        }

        void takeIn(PathEvent event) {
            switch (event.type()) {
                case CONTAINER_ATTACHED -> {
                    attached = true;
                    withStanding(FAILED).forEach(failed -> set(failed, READY));
                }
                case CONTAINER_DETACHED -> attached = false;
                case EXPECTATION_BEGAN -> expectations++;
                case EXPECTATION_ENDED -> expectations--;
                case HOLD_BEGAN -> holds++;
                case HOLD_ENDED -> holds--;
                default -> takeIn(event.type(), requireNonNull(event.contender()));
            }
        }

        private void takeIn(PathEvent.Type type, Contender subject) {
            switch (type) {
                case OFFERED -> set(subject, READY);
                case REPLACEMENT_OFFERED -> set(subject, REPLACING);
                case SUSPENDED -> change(subject, SUSPENDED);
                case WITHDRAWN -> drop(subject);
                case RESERVATION_LAPSED -> phase = subject.equals(toState().awaited()) ? PathPhase.VACANT : phase;
                case STARTED -> started((PathPhase.Starting) phase);
                case SWITCHED -> switched((PathPhase.Switching) phase);
                case FAILED -> failed(subject);
                case STOPPED -> phase = retiring.remove(subject) ? phase : new PathPhase.Reserved(subject);
                default -> throw new IllegalArgumentException(type + " names no contender");
            }
        }

        private void started(PathPhase.Starting starting) {
            if (mayGoOn(starting)) {
                phase = new PathPhase.Switching(starting.next(), starting.before());
                act(PathAction.Type.SWITCH, starting.next());
            } else {
                act(PathAction.Type.DISCARD, starting.next());
            }
        }

        private void switched(PathPhase.Switching switching) {
            Contender next = switching.next();
            if (switching.before() instanceof PathPhase.Serving old) {
                retiring.add(old.holder());
                act(PathAction.Type.STOP, old.holder());
            }
            claims.remove(next.predecessor());
            if (standingOf(next) == REPLACING) {
                set(next, READY);
            }
            phase = new PathPhase.Serving(next);
            served = true;
        }

        private void failed(Contender next) {
            PathPhase before = phase instanceof PathPhase.Starting starting
                    ? starting.before()
                    : ((PathPhase.Switching) phase).before();
            if (standingOf(next) == REPLACING) {
                drop(next);
            } else if (isWanted(next)) {
                set(next, FAILED);
            }
            // A start that was only cut short keeps its place.
            phase = before instanceof PathPhase.Vacant ? new PathPhase.Reserved(next) : before;
        }

        void beginWhatIsDue() {
            if (!attached) {
                withStanding(REPLACING).forEach(this::drop);
            }
            if (phase instanceof PathPhase.Reserved reserved) {
                Claim claim = claims.get(reserved.holder().bundleId());
                phase = claim != null && claim.standing() != FAILED
                        ? new PathPhase.Reserved(claim.contender())
                        : PathPhase.VACANT;
            }

            if (phase instanceof PathPhase.Starting starting && !mayGoOn(starting)) {
                act(PathAction.Type.CANCEL_START, starting.next());
            } else if (phase instanceof PathPhase.Serving serving && !isWanted(serving.holder())) {
                boolean returns = claims.containsKey(serving.holder().bundleId());
                phase = new PathPhase.Stopping(serving.holder());
                act(returns ? PathAction.Type.STOP : PathAction.Type.STOP_AND_END_SESSIONS, serving.holder());
            } else if (attached
                    && !(phase instanceof PathPhase.Stopping)
                    && toState().incoming() == null) {
                startTheFirstThatMay();
            }
        }

        private void startTheFirstThatMay() {
            Contender holder = toState().holder();
            for (Contender contender : inOrderOfRight()) {
                boolean replacing = standingOf(contender) == REPLACING;
                long heirOf = replacing ? contender.predecessor() : contender.bundleId();
                if (holder != null && holder.bundleId() != heirOf) {
                    collide(contender);
                } else if (replacing || (expectations + holds == 0 && !(phase instanceof PathPhase.Serving))) {
                    set(contender, replacing ? REPLACING : READY);
                    phase = new PathPhase.Starting(contender, phase);
                    act(PathAction.Type.START, contender);
                    return;
                }
            }
        }

        /** A replacement; then, after a restart, whoever served before; then the lowest bundle id (128.3.8). */
        private List<Contender> inOrderOfRight() {
            List<Contender> waiting = withStanding(READY, COLLIDED);
            waiting.sort(
                    Comparator.comparing(contender -> !(contender.servedBefore() && standingOf(contender) == READY)));
            waiting.addAll(0, withStanding(REPLACING));
            return waiting;
        }

        private void collide(Contender contender) {
            Claim.Standing standing = standingOf(contender);
            if (standing != COLLIDED) {
                act(PathAction.Type.REPORT_COLLISION, contender);
            }
            if (standing == REPLACING) {
                drop(contender);
            } else {
                set(contender, COLLIDED);
            }
        }

        /** A serving version that must stop cannot wait for the start of its successor. */
        private boolean mayGoOn(PathPhase.Starting starting) {
            return isWanted(starting.next())
                    && !(starting.before() instanceof PathPhase.Serving old && !isWanted(old.holder()));
        }

        private boolean isWanted(Contender contender) {
            Claim.Standing standing = standingOf(contender);
            return attached && (standing == READY || standing == REPLACING);
        }

        private Claim.@Nullable Standing standingOf(Contender contender) {
            return toState().standingOf(contender);
        }

        private List<Contender> withStanding(Claim.Standing... standings) {
            return claims.values().stream()
                    .filter(claim -> List.of(standings).contains(claim.standing()))
                    .map(Claim::contender)
                    .collect(Collectors.toCollection(ArrayList::new));
        }

        private void set(Contender contender, Claim.Standing standing) {
            claims.put(contender.bundleId(), new Claim(contender, standing));
        }

        private void change(Contender contender, Claim.Standing standing) {
            if (standingOf(contender) != null) {
                set(contender, standing);
            }
        }

        private void drop(Contender contender) {
            if (standingOf(contender) != null) {
                claims.remove(contender.bundleId());
            }
        }

        void act(PathAction.Type type, @Nullable Contender contender) {
            actions.add(new PathAction(type, contender));
        }
    }
}
