package dev.wabi.connector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.exchange.HeapReserve;
import io.netty.channel.IoEventLoop;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import java.nio.channels.Pipe;
import java.nio.channels.SelectionKey;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class EventLoopsTest {
    @Test
    void aLoopOutlivesAnErrorAndMeetsTheSameEventAgain() throws Exception {
        EventLoops loops =
                EventLoops.start(Settings.of(HttpConfig.class, Map.of("eventLoops", 1)), new HeapReserve(), () -> {});
        CountDownLatch events = new CountDownLatch(3);
        Pipe pipe = Pipe.open();
        pipe.sink().configureBlocking(false);
        ((IoEventLoop) loops.group().next())
                .register(new NioSelectableChannelIoHandle<>(pipe.sink()) {
                    @Override
                    protected void handle(Pipe.SinkChannel channel, SelectionKey key) {
                        events.countDown();
                        if (events.getCount() > 0) {
                            throw new OutOfMemoryError("made up");
                        }
                        key.cancel();
                    }
                })
                .get()
                .submit(NioIoOps.WRITE);
        // A task wakes the selector, which then sees the new interest.
        loops.group().submit(() -> {}).get();

        events.await();
        assertThat(loops.allRun()).isTrue();
        loops.stop();
        assertThat(loops.allRun()).isFalse();
        pipe.sink().close();
        pipe.source().close();
    }
}
