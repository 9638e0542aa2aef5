package dev.wabi.dispatcher.app;

import dev.wabi.api.background.BackgroundLoop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Lets only so many of an app's tasks have a worker at once. The others wait here, in order. */
final class TaskQueue {
    private final Queue<Task> waiting = new ArrayDeque<>(0);
    private int running;

    private record Task(Runnable work, Executor workers) {}

    void execute(Runnable work, Executor workers, int limit) {
        Task task = new Task(work, workers);
        synchronized (this) {
            if (running >= limit) {
                waiting.add(task);
                return;
            }
            running++;
        }
        submit(task);
    }

    /** Each task goes to the end of the workers' own queue, so a long line of them keeps no new request out. */
    private void submit(Task task) {
        task.workers().execute(() -> {
            try {
                BackgroundLoop.attempt("A task of an asynchronous request", task.work()::run);
            } finally {
                Task next = takeNext();
                if (next != null) {
                    submit(next);
                }
            }
        });
    }

    private synchronized @Nullable Task takeNext() {
        Task next = waiting.poll();
        if (next == null) {
            running--;
        }
        return next;
    }
}
