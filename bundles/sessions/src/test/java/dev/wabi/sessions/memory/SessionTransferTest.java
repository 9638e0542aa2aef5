package dev.wabi.sessions.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.WebSession;
import dev.wabi.sessions.file.PassivatedSession;
import dev.wabi.sessions.file.SessionFile;
import dev.wabi.sessions.file.SessionFileWriter;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.servlet.http.HttpSessionActivationListener;
import javax.servlet.http.HttpSessionBindingEvent;
import javax.servlet.http.HttpSessionBindingListener;
import javax.servlet.http.HttpSessionEvent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SessionTransferTest extends MemoryFixture {
    private static final Duration SHORT_LIMIT = Duration.ofMillis(700);
    private static final AtomicBoolean HEAP_FULL = new AtomicBoolean();
    private static volatile Semaphore gate = new Semaphore(0);

    @AfterEach
    void releaseWhatHangs() {
        gate.release(1000);
        gate = new Semaphore(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"writeObject", "sessionWillPassivate"})
    void aPassivationThatHangsCostsOnlyItsOwnSession(String callback) {
        startWabi(folder, SHORT_LIMIT);
        MemoryManager first = serve("/shop");
        String before = create(first, "cart", "tea");
        for (int i = 0; i < 3; i++) {
            create(first, "stuck", new Hanging(callback));
        }
        String after = create(first, "cart", "rice");
        first.close(SessionFate.KEEP);

        assertThat(losses).containsExactly("/shop: 3 sessions are lost, because passivation hangs in the app's code");
        startWabi();
        MemoryManager next = serve("/shop");
        assertThat(next.count()).isEqualTo(2);
        assertThat(List.of(read(next, before, "cart"), read(next, after, "cart")))
                .containsExactly("tea", "rice");
    }

    @ParameterizedTest
    @ValueSource(strings = {"readObject", "sessionDidActivate"})
    void anActivationThatHangsLosesNothing(String callback) {
        startWabi(folder, SHORT_LIMIT);
        MemoryManager first = serve("/shop");
        String stuck = create(first, "stuck", new Hanging(callback));
        String other = create(first, "cart", "tea");
        first.close(SessionFate.KEEP);
        MemoryManager second = serve("/shop");
        assertThat(read(second, other, "cart")).isEqualTo("tea");
        second.close(SessionFate.KEEP);

        gate.release(1000);
        assertThat(read(serve("/shop"), stuck, "stuck")).isInstanceOf(Hanging.class);
        assertThat(losses).isEmpty();
    }

    @Test
    void aRequestThatHangsInAMoveDoesNotHoldUpTheClose() {
        startWabi(folder, SHORT_LIMIT);
        MemoryManager old = serve("/shop");
        String stuck = create(old, "stuck", new Hanging("writeObject"));
        String other = create(old, "cart", "tea");
        MemoryManager next = serve("/shop");
        new Thread(() -> next.access(List.of(stuck))).start();
        await().atMost(WAIT).until(gate::hasQueuedThreads);
        old.close(SessionFate.KEEP);

        assertThat(losses).singleElement().asString().contains("1 session is lost");
        assertThat(read(next, other, "cart")).isEqualTo("tea");
        assertThat(next.count()).isEqualTo(1);
    }

    @Test
    void anEndThatHangsLetsTheOtherSessionsEnd() {
        startWabi(folder, SHORT_LIMIT);
        FakeApp app = app("/shop");
        MemoryManager version = serve(app);
        for (int i = 0; i < 3; i++) {
            create(version, "stuck", new Hanging("valueUnbound"));
        }
        version.close(SessionFate.END);

        assertThat(app.events).filteredOn("sessionDestroyed"::equals).hasSize(3);
        assertThat(losses).isEmpty();
    }

    @Test
    void neitherAnInterruptNorAPassingHeapShortageLosesASession() {
        MemoryManager first = serve("/shop");
        String id = create(first, "cart", new Hanging("nowhere"));
        HEAP_FULL.set(true);
        Thread.currentThread().interrupt();
        first.close(SessionFate.KEEP);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(HEAP_FULL).isFalse();
        startWabi();
        assertThat(read(serve("/shop"), id, "cart")).isNotNull();
    }

    @Test
    void sessionsThatWereNeverSavedAreReportedAtTheEnd() throws IOException {
        startWabi(Files.createFile(folder.resolve("not-a-folder")), WAIT);
        MemoryManager version = serve("/shop");
        create(version, "cart", "tea");
        create(version, "cart", "rice");
        version.close(SessionFate.KEEP);
        assertThat(losses).isEmpty();
        registry.close();

        assertThat(losses).singleElement().asString().startsWith("/shop: 2 sessions are lost");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theOldVersionTakesThePathBackWithAllThatTheNewCouldNotRead(boolean newClosesFirst) {
        MemoryManager old = serve("/shop");
        String untouched = create(old, "cart", "tea");
        String id = create(
                old,
                session -> List.of("kept", "replaced", "removed")
                        .forEach(name -> session.setAttribute(name, new Hanging("nowhere"))));
        MemoryManager bad = serve(new FakeApp("/shop", ClassLoader.getPlatformClassLoader()));
        SessionAccess request = bad.access(List.of(id));
        assertThat(request.find().getAttribute("kept")).isNull();
        request.find().setAttribute("replaced", "new");
        request.find().removeAttribute("removed");
        request.close();
        String made = create(bad, "cart", "rice");
        if (newClosesFirst) {
            bad.close(SessionFate.KEEP);
            assertThat(old.access(List.of(id))).isNull();
            old.takeOver();
        } else {
            old.takeOver();
            assertThat(read(old, made, "cart")).isEqualTo("rice");
            bad.close(SessionFate.END);
        }

        WebSession back = old.access(List.of(id)).find();
        assertThat(back.getAttribute("kept")).isInstanceOf(Hanging.class);
        assertThat(back.getAttribute("replaced")).isEqualTo("new");
        assertThat(back.getAttribute("removed")).isNull();
        assertThat(List.of(read(old, untouched, "cart"), read(old, made, "cart")))
                .containsExactly("tea", "rice");
        assertThat(old.count()).isEqualTo(3);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aStopDuringASwapSavesTheSessionsOfBothVersions() {
        MemoryManager old = serve("/shop");
        String first = create(old, "cart", "tea");
        MemoryManager next = serve("/shop");
        String second = create(next, "cart", "rice");
        next.close(SessionFate.KEEP);
        old.close(SessionFate.KEEP);

        startWabi();
        MemoryManager restarted = serve("/shop");
        assertThat(List.of(read(restarted, first, "cart"), read(restarted, second, "cart")))
                .containsExactly("tea", "rice");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void expiryGoesOnAfterAnError() {
        FakeApp app = app("/shop");
        app.onDestroyed = () -> {
            throw new OutOfMemoryError("for a moment");
        };
        MemoryManager version = serve(app);
        createExpiring(version);
        createExpiring(version);

        await().atMost(WAIT).until(() -> version.count() == 0);
    }

    @Test
    void sessionsThatAreStillOnDiskExpireAndEndWithTheirEvents() throws IOException {
        SessionFileWriter writer = new SessionFileWriter(folder.resolve("overflow"));
        writer.write(new PassivatedSession("expired", 0, 0, 0, 1, false, Map.of(), List.of()));
        writer.write(new PassivatedSession("endless", 0, 0, 0, -1, false, Map.of(), List.of()));
        writer.finish();
        FakeApp app = app("/shop");
        MemoryManager version = serve(app);
        version.table().attach(SessionFile.open(folder.resolve("overflow")));
        version.sweepSoon();

        await().atMost(WAIT).until(() -> app.events.contains("sessionDestroyed"));
        assertThat(version.count()).isEqualTo(1);
        version.close(SessionFate.END);
        assertThat(app.events).containsExactly("sessionDestroyed", "sessionDestroyed");
    }

    /** Hangs in one callback, and ignores interrupts. */
    private static final class Hanging
            implements Serializable, HttpSessionActivationListener, HttpSessionBindingListener {
        private final String callback;

        Hanging(String callback) {
            this.callback = callback;
        }

        @Override
        public void sessionWillPassivate(HttpSessionEvent event) {
            hangIn("sessionWillPassivate");
        }

        @Override
        public void sessionDidActivate(HttpSessionEvent event) {
            hangIn("sessionDidActivate");
        }

        @Override
        public void valueBound(HttpSessionBindingEvent event) {
            hangIn("valueBound");
        }

        @Override
        public void valueUnbound(HttpSessionBindingEvent event) {
            hangIn("valueUnbound");
        }

        private void writeObject(ObjectOutputStream out) throws IOException {
            if (HEAP_FULL.getAndSet(false)) {
                throw new OutOfMemoryError("for a moment");
            }
            hangIn("writeObject");
            out.defaultWriteObject();
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            hangIn("readObject");
        }

        private void hangIn(String present) {
            if (callback.equals(present)) {
                gate.acquireUninterruptibly();
            }
        }
    }
}
