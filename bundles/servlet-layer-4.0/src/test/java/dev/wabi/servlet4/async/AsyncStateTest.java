package dev.wabi.servlet4.async;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.servlet4.async.AsyncState.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Plays seeded interleavings of the app's calls, the container's events and the worker's steps. */
class AsyncStateTest {
    private static final Throwable FAILURE = new Throwable("expected");

    @Test
    void everyInterleavingCompletesOnceAndLosesNoCall() {
        Set<Step> seen = EnumSet.noneOf(Step.class);
        for (int seed = 0; seed < 30_000; seed++) {
            Play play = new Play(new Random(seed));
            try {
                play.run();
            } catch (AssertionError | IllegalStateException broken) {
                throw new AssertionError("Seed " + seed + ": " + play.history, broken);
            }
            seen.addAll(play.steps);
        }
        assertThat(seen).containsExactlyInAnyOrder(Step.values());
    }

    @Test
    void aTimerOfAnEarlierCycleIsIgnored() {
        AsyncState state = new AsyncState(Thread.currentThread(), () -> {});
        state.start();
        long first = state.dispatchReturned();
        state.dispatch();
        assertThat(state.next()).isEqualTo(Step.DISPATCH);
        state.start();
        state.dispatchReturned();
        state.timeOut(first);
        assertThat(state.next()).isEqualTo(Step.WAIT);
    }

    @Test
    void onlyTheErrorPageCanDecideOnceTheContainerAnswers() {
        AsyncState state = new AsyncState(Thread.currentThread(), () -> {});
        state.start();
        state.timeOut(state.dispatchReturned());
        assertThat(List.of(state.next(), state.next())).containsExactly(Step.NOTIFY_TIMEOUT, Step.SHOW_ERROR);
        assertThat(CompletableFuture.supplyAsync(state::tryComplete).join()).isFalse();
        assertThat(state.tryComplete()).isTrue();
    }

    /** One request. Between any two moves of the worker, anything may happen. */
    private static final class Play {
        private final Random random;
        private final AsyncState state = new AsyncState(Thread.currentThread(), this::callWorker);
        private final List<String> history = new ArrayList<>();
        private final List<Step> steps = new ArrayList<>();
        private boolean hasWorker = true;
        private Step present = Step.DISPATCH;
        private long cycle;

        /** What the app has asked for with success, and the worker has not yet done. */
        private Step promised;

        private boolean threw;
        private boolean mustEnd;

        Play(Random random) {
            this.random = random;
        }

        void run() {
            state.start();
            for (int move = 0; move < 60 && present != Step.COMPLETE; move++) {
                if (hasWorker && random.nextInt(3) == 0) {
                    work();
                } else {
                    happen();
                }
                assertThat(hasWorker || (promised == null && !mustEnd))
                        .as("a worker is called for what is due")
                        .isTrue();
            }
            state.expire();
            for (int move = 0; present != Step.COMPLETE; move++) {
                assertThat(hasWorker && move < 20).as("an expired request ends").isTrue();
                if (present == Step.DISPATCH) {
                    attempt("start", state::start);
                }
                work();
            }
            state.completed();
            for (int move = 0; move < 10; move++) {
                happen();
            }
            assertThat(promised).as("a call after the end").isNull();
            assertThat(Collections.frequency(steps, Step.NOTIFY_ERROR)).isLessThanOrEqualTo(1);
        }

        private void callWorker() {
            assertThat(hasWorker).as("a second worker").isFalse();
            hasWorker = true;
            present = Step.NOTIFY_TIMEOUT;
        }

        private void work() {
            if (present == Step.WAIT) {
                hasWorker = false;
                history.add("pause");
                state.pause();
                return;
            }
            if (present == Step.DISPATCH) {
                cycle = state.dispatchReturned();
            }
            threw = (present == Step.DISPATCH || present == Step.TRANSFER) && random.nextInt(6) == 0;
            if (threw) {
                history.add("threw");
                state.threw(FAILURE);
            }
            present = state.next();
            history.add(present.name());
            steps.add(present);
            checkStep();
        }

        private void checkStep() {
            if (threw) {
                assertThat(present).as("an exception is answered").isIn(Step.NOTIFY_ERROR, Step.SHOW_ERROR);
                promised = present == Step.SHOW_ERROR ? Step.COMPLETE : null;
            } else if (promised == Step.COMPLETE && present == Step.SHOW_ERROR) {
                assertThat(state.cause())
                        .as("only a failure comes before a completion")
                        .isNotNull();
            } else if (promised != null) {
                assertThat(present).isEqualTo(promised);
                promised = null;
            } else {
                assertThat(present).as("a dispatch that nobody asked for").isNotEqualTo(Step.DISPATCH);
            }
        }

        private void happen() {
            switch (random.nextInt(16)) {
                case 0 -> decide(Step.COMPLETE, state::complete);
                case 1, 2, 3 -> decide(Step.DISPATCH, state::dispatch);
                case 4, 5, 6, 7 -> {
                    boolean started = attempt("start", state::start);
                    assertThat(!started || present == Step.DISPATCH)
                            .as("a start outside a dispatch")
                            .isTrue();
                }
                case 8 -> attempt("timeOut", () -> state.timeOut(cycle));
                case 9 -> attempt("fail", () -> state.fail(FAILURE));
                case 10 -> {
                    boolean disconnects = random.nextBoolean();
                    if (random.nextInt(3) == 0) {
                        mustEnd = true;
                        attempt(
                                disconnects ? "disconnect" : "expire",
                                disconnects ? () -> state.disconnect(FAILURE) : state::expire);
                    }
                }
                default -> attempt("signal", state::signalTransfer);
            }
        }

        private void decide(Step step, Runnable call) {
            if (attempt("ask " + step, call)) {
                assertThat(promised).as("two decisions in one cycle").isNull();
                promised = step;
            }
        }

        private boolean attempt(String name, Runnable call) {
            try {
                call.run();
                history.add(name);
                return true;
            } catch (IllegalStateException refused) {
                return false;
            }
        }
    }
}
