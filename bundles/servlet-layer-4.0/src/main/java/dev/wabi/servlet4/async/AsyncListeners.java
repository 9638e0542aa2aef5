package dev.wabi.servlet4.async;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.servlet.AsyncContext;
import javax.servlet.AsyncEvent;
import javax.servlet.AsyncListener;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import org.jspecify.annotations.Nullable;

/** The listeners of one asynchronous cycle. They are told in the order in which they were added. */
final class AsyncListeners {
    private final AsyncContext context;
    private final StepRunner runner;
    private final List<Entry> entries = new CopyOnWriteArrayList<>();

    private record Entry(AsyncListener listener, ServletRequest request, ServletResponse response) {}

    /** One of the methods of a listener. */
    interface Kind {
        void tell(AsyncListener listener, AsyncEvent event) throws IOException;
    }

    AsyncListeners(AsyncContext context, StepRunner runner) {
        this.context = context;
        this.runner = runner;
    }

    void add(AsyncListener listener, ServletRequest request, ServletResponse response) {
        entries.add(new Entry(listener, request, response));
    }

    /** What a listener throws is logged, and the others are told all the same. */
    void tell(Kind kind, @Nullable Throwable cause) {
        for (Entry entry : entries) {
            runner.call(() ->
                    kind.tell(entry.listener(), new AsyncEvent(context, entry.request(), entry.response(), cause)));
        }
    }
}
