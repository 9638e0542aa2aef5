package dev.wabi.sessions.memory;

import dev.wabi.api.session.SessionAccess;
import dev.wabi.api.session.WebSession;
import dev.wabi.sessions.core.SessionPolicy;
import dev.wabi.sessions.core.Sweeper;
import dev.wabi.sessions.serial.ClassOrigins;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A registry on a scratch folder, and requests to the versions of its apps. */
abstract class MemoryFixture {
    static final Duration WAIT = Duration.ofSeconds(60);
    static final int LIMIT = 20;

    @TempDir
    Path folder;

    final List<String> losses = new CopyOnWriteArrayList<>();
    final Sweeper sweeper = new Sweeper();
    SessionRegistry registry;

    @BeforeEach
    void startWabi() {
        startWabi(folder, WAIT);
    }

    void startWabi(Path sessionFolder, Duration callbackLimit) {
        registry = new SessionRegistry(sessionFolder, callbackLimit, losses::add);
    }

    @AfterEach
    void stopSweeper() {
        sweeper.close();
    }

    FakeApp app(String path) {
        return new FakeApp(path, getClass().getClassLoader());
    }

    MemoryManager open(FakeApp app) {
        return new MemoryManager(app, SessionPolicy.of(null, 30, LIMIT), registry, sweeper, ClassOrigins.NONE);
    }

    MemoryManager serve(String path) {
        return serve(app(path));
    }

    MemoryManager serve(FakeApp app) {
        MemoryManager version = open(app);
        version.takeOver();
        return version;
    }

    static String create(MemoryManager version, String name, Object value) {
        return create(version, session -> session.setAttribute(name, value));
    }

    static String createExpiring(MemoryManager version) {
        return create(version, session -> session.setMaxInactiveInterval(1));
    }

    static String create(MemoryManager version, Consumer<WebSession> request) {
        SessionAccess access = version.access(List.of());
        WebSession session = access.create();
        request.accept(session);
        access.close();
        return session.getId();
    }

    static Object read(MemoryManager version, String id, String name) {
        return version.access(List.of("unknown", id)).find().getAttribute(name);
    }
}
