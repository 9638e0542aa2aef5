package dev.wabi.sessions.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.session.SessionUnavailableException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BatcherTest {
    private static final Executor NEW_THREAD = task -> new Thread(task).start();

    @Test
    void eachOfManyThreadsGetsItsOwnReplyOrItsBatchsFailure() {
        Queue<List<Integer>> sent = new ConcurrentLinkedQueue<>();
        Queue<Integer> doomed = new ConcurrentLinkedQueue<>();
        Queue<Integer> failed = new ConcurrentLinkedQueue<>();
        Batcher<Integer> batcher = new Batcher<>(calls -> {
            sent.add(List.copyOf(calls));
            LockSupport.parkNanos(calls.get(0) % 7 * 500_000L);
            if (calls.get(0) % 23 == 0) {
                doomed.addAll(calls);
                throw new OutOfMemoryError();
            }
            return calls.stream().map(call -> -call).toList();
        });
        IntStream.range(0, 200)
                .mapToObj(
                        thread -> CompletableFuture.runAsync(() -> callMany(batcher, thread * 50, failed), NEW_THREAD))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(sent.stream().flatMap(List::stream).sorted())
                .isEqualTo(IntStream.range(0, 10_000).boxed().toList());
        assertThat(failed.stream().sorted())
                .isNotEmpty()
                .isEqualTo(doomed.stream().sorted().toList());
        assertThat(sent).anyMatch(batch -> batch.size() > 1).allMatch(batch -> batch.size() <= 128);
    }

    private static void callMany(Batcher<Integer> batcher, int first, Queue<Integer> failed) {
        for (int call = first; call < first + 50; call++) {
            if (call % 5 == 0) {
                Thread.currentThread().interrupt();
            }
            try {
                assertThat(batcher.call(call)).isEqualTo(-call);
            } catch (SessionUnavailableException | OutOfMemoryError e) {
                failed.add(call);
            }
            assertThat(Thread.interrupted()).isEqualTo(call % 5 == 0);
        }
    }

    @Test
    void aBatchThatHangsHoldsUpNoLaterOne() {
        CompletableFuture<Void> left = new CompletableFuture<>();
        CompletableFuture<List<?>> answer = new CompletableFuture<>();
        Batcher<String> batcher = new Batcher<>(calls -> left.complete(null) ? answer.join() : calls);
        CompletableFuture<Object> hanging = CompletableFuture.supplyAsync(() -> batcher.call("first"), NEW_THREAD);
        left.join();

        assertThat(batcher.call("second")).isEqualTo("second");
        answer.completeExceptionally(new SessionUnavailableException("timed out", null));
        assertThatThrownBy(hanging::join).hasMessageContaining("timed out");
    }
}
