package dev.wabi.deployer.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Drives a path with random events, ending its actions at random times and in random ways. */
class TransitionPropertyTest {
    private record Version(int serial, long bundleId, boolean servedBefore, long predecessor) implements Contender {}

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void keepsItsPromisesWhateverHappens(int seed) {
        Random random = new Random(seed);
        int switches = 0;
        for (int run = 0; run < 250; run++) {
            World world = new World(random);
            for (int step = 0; step < 80; step++) {
                world.step();
            }
            world.windDown();
            switches += world.switches;
        }
        assertThat(switches).as("the runs got somewhere").isGreaterThan(500);
    }

    /** The bundles, and the apps that really run, kept apart from what the state believes. */
    private static final class World {
        private final Random random;
        private final List<List<Object>> history = new ArrayList<>();
        private final Map<Long, Version> ready = new TreeMap<>();
        private final Map<Long, Version> suspended = new TreeMap<>();
        private final List<PathAction> underWay = new ArrayList<>();
        private final Set<Contender> started = new HashSet<>();
        private final Set<Contender> stopping = new HashSet<>();
        private final Deque<PathEvent.Type> leases = new ArrayDeque<>();
        private PathState state = PathState.vacant(true);
        private Contender routed;
        /** The bundle that last served, unless it has been undeployed. */
        private Long deployed;

        private int serials;
        private long bundles = 3;
        private int switches;

        World(Random random) {
            this.random = random;
        }

        void step() {
            switch (random.nextInt(16)) {
                case 0, 1 -> offer(random.nextBoolean() || suspended.isEmpty() ? ++bundles : any(suspended));
                case 2, 3 -> replace();
                case 4 -> suspend();
                case 5 -> withdraw();
                case 6 -> toggleContainer();
                case 7 -> lease();
                case 8 ->
                    Optional.ofNullable(state.awaited())
                            .ifPresent(away -> send(PathEvent.Type.RESERVATION_LAPSED, away));
                default -> endAnAction();
            }
        }

        /** With nothing more happening, the path comes to rest; without a container, every app has stopped. */
        void windDown() {
            while (!leases.isEmpty()) {
                send(leases.pop(), null);
            }
            while (!underWay.isEmpty() || state.awaited() != null) {
                if (underWay.isEmpty()) {
                    send(PathEvent.Type.RESERVATION_LAPSED, state.awaited());
                }
                endAnAction();
            }
            if (state.attached()) {
                check(state.isSettled() && state.answer() != PathState.Answer.WAIT, "requests wait for nothing");
                send(PathEvent.Type.CONTAINER_DETACHED, null);
            }
            while (!underWay.isEmpty()) {
                endAnAction();
            }
            check(started.isEmpty() && state.isIdle(), "a started version was never stopped");
        }

        private void offer(long bundleId) {
            suspended.remove(bundleId);
            ready.put(bundleId, new Version(++serials, bundleId, random.nextBoolean(), Contender.NO_PREDECESSOR));
            send(PathEvent.Type.OFFERED, ready.get(bundleId));
        }

        private void replace() {
            long old = state.holder() == null || random.nextInt(5) == 0
                    ? 1
                    : state.holder().bundleId();
            Version next = new Version(++serials, ++bundles, false, old);
            ready.put(next.bundleId(), next);
            send(PathEvent.Type.REPLACEMENT_OFFERED, next);
        }

        private void suspend() {
            if (!ready.isEmpty()) {
                Version version = ready.remove(any(ready));
                suspended.put(version.bundleId(), version);
                send(PathEvent.Type.SUSPENDED, version);
            }
        }

        private void withdraw() {
            Map<Long, Version> from = random.nextBoolean() ? ready : suspended;
            if (!from.isEmpty()) {
                Version version = from.remove(any(from));
                deployed = Objects.equals(deployed, version.bundleId()) ? null : deployed;
                send(PathEvent.Type.WITHDRAWN, version);
            }
        }

        private void toggleContainer() {
            if (state.attached()) {
                send(PathEvent.Type.CONTAINER_DETACHED, null);
            } else if (state.isIdle()) {
                send(PathEvent.Type.CONTAINER_ATTACHED, null);
            }
        }

        private void lease() {
            if (!leases.isEmpty() && random.nextInt(4) > 0) {
                send(leases.pop(), null);
            } else {
                boolean hold = random.nextBoolean();
                leases.push(hold ? PathEvent.Type.HOLD_ENDED : PathEvent.Type.EXPECTATION_ENDED);
                send(hold ? PathEvent.Type.HOLD_BEGAN : PathEvent.Type.EXPECTATION_BEGAN, null);
            }
        }

        private void endAnAction() {
            if (underWay.isEmpty()) {
                return;
            }
            PathAction action = underWay.remove(random.nextInt(underWay.size()));
            Contender version = action.contender();
            boolean fails = random.nextInt(5) == 0;
            if (action.type() == PathAction.Type.START && !fails) {
                check(started.add(version), "a version runs twice");
                send(PathEvent.Type.STARTED, version);
            } else if (action.type() == PathAction.Type.SWITCH && !fails) {
                switches++;
                routed = version;
                boolean installed = ready.containsKey(version.bundleId()) || suspended.containsKey(version.bundleId());
                deployed = installed && state.claims().containsKey(version.bundleId()) ? version.bundleId() : null;
                ready.remove(version.predecessor());
                suspended.remove(version.predecessor());
                send(PathEvent.Type.SWITCHED, version);
            } else {
                started.remove(version);
                send(stopping.remove(version) ? PathEvent.Type.STOPPED : PathEvent.Type.FAILED, version);
            }
        }

        private void send(PathEvent.Type type, Contender subject) {
            Transition transition = Transition.of(state, type.of(subject));
            history.add(List.of(type.of(subject), transition));
            state = transition.next();
            transition.actions().forEach(this::begin);

            long holders = started.stream()
                    .filter(version -> !stopping.contains(version) && !version.equals(state.incoming()))
                    .count();
            check(holders <= 1, "two versions hold the path");
            check(Objects.equals(state.serving(), routed), "the state is wrong about who serves");
            check(deployed == null || state.answer() != PathState.Answer.NOT_FOUND, "404 although it is deployed");
        }

        private void begin(PathAction action) {
            Contender version = action.contender();
            switch (action.type()) {
                case START -> {
                    check(state.attached() && ready.containsValue(version), "a version starts that cannot");
                    check(
                            underWay.stream().allMatch(other -> stopping.contains(other.contender())),
                            "two start at once");
                    underWay.add(action);
                }
                case SWITCH, DISCARD -> {
                    check(started.contains(version), "a version is used that has not started");
                    underWay.add(action);
                }
                case STOP, STOP_AND_END_SESSIONS -> {
                    check(started.contains(version) && stopping.add(version), "a version is stopped twice");
                    boolean endsSessions = action.type() == PathAction.Type.STOP_AND_END_SESSIONS;
                    check(!endsSessions || deployed == null, "the sessions of a deployed app end");
                    routed = version.equals(routed) ? null : routed;
                    underWay.add(action);
                }
                case DELETE_SESSIONS -> check(deployed == null && started.isEmpty(), "sessions in use are deleted");
                default -> {}
            }
        }

        private long any(Map<Long, Version> versions) {
            return List.copyOf(versions.keySet()).get(random.nextInt(versions.size()));
        }

        private void check(boolean holds, String otherwise) {
            if (!holds) {
                throw new AssertionError(
                        otherwise + ", after " + history.subList(Math.max(0, history.size() - 8), history.size()));
            }
        }
    }
}
