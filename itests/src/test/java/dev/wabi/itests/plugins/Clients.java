package dev.wabi.itests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Clients that ask without pause, and note each kind of answer. */
final class Clients implements AutoCloseable {
    final Set<String> answers = ConcurrentHashMap.newKeySet();
    private final List<Thread> threads;
    private volatile boolean leaving;

    Clients(Wabi server, String... targets) {
        threads = Stream.concat(Stream.of(targets), Stream.of(targets))
                .map(target -> new Thread(() -> ask(server, target)))
                .toList();
        threads.forEach(Thread::start);
    }

    void await(String... expected) {
        Project.eventually(() -> assertThat(answers).contains(expected));
    }

    private void ask(Wabi server, String target) {
        try (RawClient client = server.connect()) {
            while (!leaving) {
                Reply reply = client.get(target);
                answers.add(reply.status() + " " + reply.header("X-Mark") + " " + reply.body());
                LockSupport.parkNanos(500_000);
            }
        } catch (RuntimeException e) {
            answers.add(e.toString());
        }
    }

    @Override
    public void close() {
        leaving = true;
        threads.forEach(thread -> Unchecked.run(thread::join));
    }
}
