package dev.wabi.dispatcher.app;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/** What those requests of one app have in common that have given up their first worker. */
final class DetachedRequests {
    /** Apart from the app's own tasks, so that a timeout still fires when those hang. */
    private final TaskQueue steps = new TaskQueue();

    private final TaskQueue appTasks = new TaskQueue();
    private final Map<String, Integer> countBySessionId = new ConcurrentHashMap<>();

    void executeStep(Runnable step, Executor workers, int share) {
        steps.execute(step, workers, Math.max(1, share / 2));
    }

    void executeAppTask(Runnable task, Executor workers, int share) {
        appTasks.execute(task, workers, share);
    }

    void addSessionIds(List<String> ids) {
        ids.forEach(id -> countBySessionId.merge(id, 1, Integer::sum));
    }

    void removeSessionIds(List<String> ids) {
        ids.forEach(id -> countBySessionId.computeIfPresent(id, (key, count) -> count == 1 ? null : count - 1));
    }

    boolean hasSessionId(String id) {
        return countBySessionId.containsKey(id);
    }
}
