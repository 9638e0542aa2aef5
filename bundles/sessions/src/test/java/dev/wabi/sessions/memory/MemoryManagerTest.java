package dev.wabi.sessions.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.WebSession;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.junit.jupiter.api.Test;

class MemoryManagerTest extends MemoryFixture {
    @Test
    void aSessionStaysWithTheOldVersionWhileARequestUsesIt() {
        MemoryManager old = serve("/shop");
        SessionAccess slow = old.access(List.of());
        WebSession session = slow.create();
        MemoryManager next = serve("/shop");

        assertThat(next.access(List.of(session.getId()))).isNull();
        session.setAttribute("cart", "late");
        session.setNote("login", new byte[] {7});
        slow.close();

        WebSession moved = next.access(List.of(session.getId())).find();
        assertThat(moved.getAttribute("cart")).isEqualTo("late");
        assertThat(moved.note("login")).containsExactly(7);
        assertThat(old.access(List.of(session.getId()))).isNull();
        assertThat(session.isValid()).isFalse();
    }

    @Test
    void overlappingSwapsLoseNoUpdate() throws Exception {
        List<MemoryManager> versions = new CopyOnWriteArrayList<>(List.of(serve("/shop")));
        String id = create(versions.get(0), "count", new AtomicInteger());
        AtomicBoolean swapping = new AtomicBoolean(true);
        AtomicInteger counted = new AtomicInteger();
        // Stands for the drain that comes before a close.
        var drain = new ReentrantReadWriteLock();
        ExecutorService clients = Executors.newFixedThreadPool(3);
        List<Future<?>> runs = new ArrayList<>();
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            runs.add(clients.submit(() -> {
                while (swapping.get()) {
                    drain.readLock().lock();
                    try {
                        SessionAccess access =
                                versions.get(random.nextInt(versions.size())).access(List.of(id));
                        if (access != null) {
                            ((AtomicInteger) access.find().getAttribute("count")).incrementAndGet();
                            counted.incrementAndGet();
                            access.close();
                        }
                    } finally {
                        drain.readLock().unlock();
                    }
                }
            }));
        }
        Random random = new Random(1);
        for (int swap = 0; swap < 100; swap++) {
            versions.add(serve("/shop"));
            int before = counted.get();
            await().atMost(WAIT).pollInterval(Duration.ofMillis(1)).until(() -> counted.get() > before);
            if (versions.size() > 3) {
                drain.writeLock().lock();
                MemoryManager drained = versions.remove(random.nextInt(3));
                drain.writeLock().unlock();
                drained.close(SessionFate.KEEP);
            }
        }
        swapping.set(false);
        for (Future<?> run : runs) {
            run.get();
        }
        clients.shutdown();

        assertThat((AtomicInteger) read(serve("/shop"), id, "count")).hasValue(counted.get());
    }

    @Test
    void aVersionThatFailsToStartTouchesNothing() {
        MemoryManager old = serve("/shop");
        String id = create(old, "cart", "tea");
        open(app("/shop")).close(SessionFate.END);
        old.close(SessionFate.KEEP);
        open(app("/shop")).close(SessionFate.END);

        assertThat(read(serve("/shop"), id, "cart")).isEqualTo("tea");
    }

    @Test
    void theFileIsPrivateAndIsGoneOnceItHasBeenRead() throws IOException {
        MemoryManager first = serve("/shop");
        String id = create(first, "cart", "tea");
        first.close(SessionFate.KEEP);
        assertThat(Files.getPosixFilePermissions(folder.resolve("shop.sessions")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));

        startWabi();
        assertThat(read(serve("/shop"), id, "cart")).isEqualTo("tea");

        startWabi();
        assertThat(serve("/shop").access(List.of(id)).find()).isNull();
    }

    @Test
    void anUpdateLosesNothingWhenTheFileCannotBeWritten() throws IOException {
        startWabi(Files.createFile(folder.resolve("not-a-folder")), WAIT);
        MemoryManager first = serve("/shop");
        String id = create(first, "cart", "tea");
        first.close(SessionFate.KEEP);

        assertThat(read(serve("/shop"), id, "cart")).isEqualTo("tea");
    }

    @Test
    void pathsThatLookAlikeHaveFilesOfTheirOwn() {
        Map<String, String> ids = new HashMap<>();
        for (String path : List.of("", "/ROOT", "/a/b", "/a#b", "/a%2Fb", "/\u00e9")) {
            MemoryManager version = serve(path);
            ids.put(path, create(version, "path", path));
            version.close(SessionFate.KEEP);
        }
        ids.forEach((path, id) -> assertThat(read(serve(path), id, "path")).isEqualTo(path));
    }

    @Test
    void undeployEndsTheSessionsOfAVersionThatStillDrains() {
        FakeApp oldApp = app("/shop");
        MemoryManager old = serve(oldApp);
        create(old, "cart", "tea");
        serve("/shop").close(SessionFate.END);
        old.close(SessionFate.KEEP);

        assertThat(oldApp.events).containsExactly("sessionCreated", "sessionDestroyed");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void endLeavesSessionsToTheSuccessor() {
        MemoryManager old = serve("/shop");
        String id = create(old, "cart", "tea");
        MemoryManager next = serve("/shop");
        old.close(SessionFate.END);

        assertThat(read(next, id, "cart")).isEqualTo("tea");
    }

    @Test
    void aRequestFindsASessionExpiredEvenWithoutASweep() {
        sweeper.close();
        FakeApp app = app("/shop");
        MemoryManager version = serve(app);
        String id = createExpiring(version);
        long due = System.currentTimeMillis() + 1000;
        await().atMost(WAIT).until(() -> System.currentTimeMillis() > due);

        assertThat(version.access(List.of(id)).find()).isNull();
        assertThat(app.events).containsExactly("sessionCreated", "sessionDestroyed");
        assertThat(version.count()).isZero();
    }

    @Test
    void aListenerThatBlocksDoesNotStopTheExpiryOfOtherApps() {
        Semaphore gate = new Semaphore(0);
        FakeApp stuck = app("/stuck");
        stuck.onDestroyed = gate::acquireUninterruptibly;
        createExpiring(serve(stuck));
        await().atMost(WAIT).until(gate::hasQueuedThreads);
        FakeApp other = app("/other");
        createExpiring(serve(other));

        await().atMost(WAIT).until(() -> other.events.contains("sessionDestroyed"));
        gate.release();
    }

    @Test
    void nothingHoldsAClosedVersionsLoaderNotEvenAListenersThreadLocal() {
        ThreadLocal<Object> left = new ThreadLocal<>();
        WeakReference<ClassLoader> loader = runAndReplaceAVersion(left);

        await().atMost(WAIT).until(() -> {
            System.gc();
            return loader.get() == null;
        });
        Reference.reachabilityFence(left);
    }

    @Test
    void theLimitRefusesOneMoreUntilOneEnds() {
        MemoryManager version = serve("/shop");
        String last = null;
        for (int i = 0; i < LIMIT; i++) {
            last = create(version, "n", i);
        }
        assertThatThrownBy(() -> create(version, "n", 0))
                .isInstanceOf(SessionUnavailableException.class)
                .hasMessageContaining("sessions.maxPerApp");

        WebSession session = version.access(List.of(last)).find();
        session.changeId();
        assertThat(version.access(List.of(last)).find()).isNull();
        session.invalidate();
        create(version, "n", 0);
        assertThat(version.count()).isEqualTo(LIMIT);
    }

    private WeakReference<ClassLoader> runAndReplaceAVersion(ThreadLocal<Object> left) {
        ClassLoader loader = new URLClassLoader(new URL[0]);
        FakeApp app = new FakeApp("/shop", loader);
        app.onDestroyed = () -> left.set(loader);
        MemoryManager version = serve(app);
        create(version, "cart", "tea");
        createExpiring(version);
        await().atMost(WAIT).until(() -> app.events.contains("sessionDestroyed"));
        serve("/shop");
        version.close(SessionFate.KEEP);
        return new WeakReference<>(loader);
    }
}
