package dev.wabi.itests.async;

import java.io.IOException;
import javax.servlet.ReadListener;
import javax.servlet.WriteListener;

/** Notes the calls of a read or write listener, and acts when all is read or writing is possible. */
public class Listening implements ReadListener, WriteListener {
    private final Notes.Page page;
    private final Notes.Action action;

    public Listening(Notes.Page page, Notes.Action action) {
        this.page = page;
        this.action = action;
    }

    @Override
    public void onDataAvailable() throws IOException {
        page.note("onDataAvailable");
    }

    @Override
    public void onAllDataRead() throws IOException {
        act("onAllDataRead");
    }

    @Override
    public void onWritePossible() throws IOException {
        act("onWritePossible");
    }

    @Override
    public void onError(Throwable failure) {
        page.note("stream's onError " + Notes.kind(failure));
    }

    private void act(String event) throws IOException {
        page.note(event);
        try {
            action.run();
        } catch (IOException | RuntimeException thrown) {
            throw thrown;
        } catch (Exception other) {
            throw new IOException(other);
        }
    }
}
