package dev.wabi.console.shell;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where the console's lines come from. */
interface Input extends AutoCloseable {
    /** The next line, or null at the end. */
    @Nullable
    String next() throws IOException;

    /** Whether it is typed on a terminal that can rewrite a line. */
    default boolean canRedraw() {
        return false;
    }

    @Override
    void close();
}
