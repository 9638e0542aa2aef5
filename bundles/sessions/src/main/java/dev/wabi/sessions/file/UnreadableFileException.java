package dev.wabi.sessions.file;

import java.io.IOException;

/** A file of sessions cannot be used. The message says why, for the operator. */
public final class UnreadableFileException extends IOException {
    private static final long serialVersionUID = 1L;

    private final int sessions;

    UnreadableFileException(String reason, int sessions) {
        super(reason);
        this.sessions = sessions;
    }

    /** How many sessions the file says it has; 0 if even that cannot be read. */
    public int sessions() {
        return sessions;
    }
}
