package dev.wabi.connector.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.wabi.api.background.Liveness;
import io.netty.channel.embedded.EmbeddedChannel;
import org.junit.jupiter.api.Test;

class ConnectionFailuresTest {
    private static final class NeedsHeap {
        private static final Object STATE = allocate();

        private static Object allocate() {
            throw new OutOfMemoryError("made up");
        }

        static Object use() {
            return STATE;
        }
    }

    @Test
    void aClassThatStaysBrokenIsADeadPart() {
        Liveness.Watch watch = ConnectionFailures.watchForBrokenClasses();
        ConnectionFailures.report(new EmbeddedChannel(), catchThrowable(NeedsHeap::use));
        assertThat(Liveness.deadParts()).as("after the shortage itself").isEmpty();

        ConnectionFailures.report(new EmbeddedChannel(), catchThrowable(NeedsHeap::use));
        assertThat(Liveness.deadParts()).singleElement().asString().contains("a class failed to initialise");
        watch.close();
    }
}
