package dev.wabi.itests.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.event.AppEvent;
import dev.wabi.api.event.AppObserver;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** What a platform sees through the listener bus and the runtime service. */
class ObserverIT {
    private final Wabi wabi = Wabi.shared();

    @Component(
            property = {AppObserver.APPS + "=/observed", "osgi.command.scope=observed", "osgi.command.function=events"})
    public static class Collecting implements AppObserver {
        private final List<String> events = new CopyOnWriteArrayList<>();

        @Override
        public void observe(AppEvent event) {
            events.add(
                    event instanceof AppEvent.LifeCycle step
                            ? step.phase().name()
                            : event instanceof AppEvent.RequestFinished end
                                    ? end.uri() + ":" + end.status()
                                    : event.getClass().getSimpleName());
        }

        public String events() {
            return String.join(" ", events);
        }
    }

    @Component(property = AppObserver.EVENTS + "=request")
    public static class Throwing implements AppObserver {
        @Override
        public void observe(AppEvent event) {
            throw new AssertionError("cannot stand " + event.getClass().getSimpleName());
        }
    }

    @Component
    public static class Stuck implements AppObserver {
        @Override
        public void observe(AppEvent event) {
            new Phaser(2).arriveAndAwaitAdvance();
        }
    }

    @Component(
            service = Platform.class,
            property = {"osgi.command.scope=platform", "osgi.command.function=cycle"})
    public static class Platform {
        @Reference
        WebRuntime runtime;

        public String cycle(String file) throws DeployException {
            runtime.deploy(Path.of(file), "/by-service");
            List<AppSnapshot> before = runtime.apps();
            runtime.undeploy("/by-service");
            return Stream.of(before, runtime.apps())
                    .map(apps -> apps.stream()
                            .filter(app -> app.contextPath().equals("/by-service"))
                            .map(AppSnapshot::state)
                            .toList())
                    .toList()
                    .toString();
        }
    }

    public static class Brief extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            request.getSession().invalidate();
            response.setStatus(202);
        }
    }

    @Test
    void anObserverHearsOfItsAppInOrderWhileOthersThrowOrHang() {
        long id = wabi.installAndStart(
                Archive.bundle("test.observers").classes(Collecting.class, Throwing.class, Stuck.class));
        wabi.deploy("/unobserved", Archive.war().servlet(Brief.class, "/"));
        wabi.deploy("/observed", Archive.war().servlet(Brief.class, "/"));

        assertThat(wabi.get("/unobserved/a").status()).isEqualTo(202);
        assertThat(wabi.get("/observed/a").status()).isEqualTo(202);
        wabi.console("web:undeploy /observed");

        Project.eventually(
                () -> assertThat(wabi.console("observed:events").strip())
                        .isEqualTo(
                                "DEPLOYING DEPLOYED RequestStarted SessionCreated SessionDestroyed /observed/a:202 UNDEPLOYING UNDEPLOYED"));
        wabi.awaitOutput("cannot stand RequestStarted");
        assertThat(wabi.output()).doesNotContain("cannot stand LifeCycle");
        wabi.console("uninstall " + id);
    }

    @Test
    void theRuntimeServiceDeploysAndItsSnapshotsDoNotChange() {
        long id = wabi.installAndStart(Archive.bundle("test.platform").classes(Platform.class));
        assertThat(wabi.console("platform:cycle '"
                                + Archive.war().file("a.txt", "a").toFile() + "'")
                        .strip())
                .isEqualTo("[[DEPLOYED], []]");
        wabi.console("uninstall " + id);
    }
}
