package dev.wabi.whiteboard.binding;

import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.WhiteboardService;
import org.jspecify.annotations.Nullable;

/**
 * A service in a context that it selects; for a helper or a preprocessor, in the whiteboard as a whole. The lock of
 * {@link Binder} covers its state.
 *
 * <pre>
 * IDLE --> STARTING --> LIVE --> STOPPING --> IDLE, or gone if it is obsolete
 *              '--> FAILED
 * </pre>
 */
final class Binding {
    enum State {
        /** It is shadowed, or about to start. */
        IDLE,
        STARTING,
        LIVE,
        STOPPING,
        /** It is not tried again, unless its properties change. */
        FAILED
    }

    private final WhiteboardService service;
    private final ActiveContext context;
    private State state = State.IDLE;
    private volatile boolean obsolete;
    private @Nullable Thread worker;
    private @Nullable ServiceInstance instance;
    private @Nullable Rejection failure;

    /** @param context that of the Http Service for a service that selects none */
    Binding(WhiteboardService service, ActiveContext context) {
        this.service = service;
        this.context = context;
    }

    WhiteboardService service() {
        return service;
    }

    ActiveContext context() {
        return context;
    }

    boolean is(State asked) {
        return state == asked;
    }

    /** Null unless it is live or stopping. */
    @Nullable
    ServiceInstance instance() {
        return instance;
    }

    @Nullable
    Rejection failure() {
        return failure;
    }

    /** The thread that starts or stops it just now. */
    @Nullable
    Thread worker() {
        return worker;
    }

    /** Whether its service has gone or changed, or its context is no longer used. */
    boolean isObsolete() {
        return obsolete;
    }

    void makeObsolete() {
        obsolete = true;
    }

    /** Makes it the calling thread's to start or stop. */
    void begin() {
        state = state == State.IDLE ? State.STARTING : State.STOPPING;
        worker = Thread.currentThread();
    }

    /** Ends a start or a stop. With neither an instance nor a failure, it is idle. */
    void end(@Nullable ServiceInstance started, @Nullable Rejection failed) {
        state = started != null ? State.LIVE : failed != null ? State.FAILED : State.IDLE;
        instance = started;
        failure = failed;
        worker = null;
    }
}
