package dev.wabi.itests.async;

import java.io.IOException;
import javax.servlet.AsyncEvent;
import javax.servlet.AsyncListener;

/** Notes each event, and may react to one kind. */
public class Heard implements AsyncListener {
    private final Notes.Page page;
    private final String kind;
    private final Reaction reaction;

    public interface Reaction {
        void to(AsyncEvent event) throws IOException;
    }

    public Heard(Notes.Page page) {
        this(page, "", event -> {});
    }

    public Heard(Notes.Page page, String kind, Reaction reaction) {
        this.page = page;
        this.kind = kind;
        this.reaction = reaction;
    }

    @Override
    public void onComplete(AsyncEvent event) throws IOException {
        hear("onComplete", event);
    }

    @Override
    public void onTimeout(AsyncEvent event) throws IOException {
        hear("onTimeout", event);
    }

    @Override
    public void onError(AsyncEvent event) throws IOException {
        hear("onError", event);
    }

    @Override
    public void onStartAsync(AsyncEvent event) throws IOException {
        hear("onStartAsync", event);
    }

    private void hear(String name, AsyncEvent event) throws IOException {
        page.note(event.getThrowable() == null ? name : name + " " + Notes.kind(event.getThrowable()));
        if (name.equals(kind)) {
            reaction.to(event);
        }
    }
}
