package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Wabi;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** An app that ends the process while it starts does not end the starts that follow. */
class SetAsideIT {
    public static class Halts implements BundleActivator {
        @Override
        public void start(BundleContext context) {
            Runtime.getRuntime().halt(7);
        }

        @Override
        public void stop(BundleContext context) {}
    }

    public static class Exits implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            System.exit(0);
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {}
    }

    @Test
    void oneThatCallsExitIsSetAsideAtTheNextStart() {
        try (Wabi server = Wabi.launch().deploy("good.war", war("1")).start()) {
            server.drop("culprit.war", war("1").listener(Exits.class));
            server.process().awaitExit();
            server.start();
            assertVersion(server, "/good", "1");
            assertThat(listed(server, "/culprit")).contains("FAILED", "System.exit", "Exits.contextInitialized");

            server.drop("good.war", war("2").listener(Exits.class));
            server.process().awaitExit();
            server.start();
            assertVersion(server, "/good", "1");
            assertThat(listed(server, "/good")).contains("DEPLOYED", "System.exit");

            server.drop("culprit.war", war("mended"));
            awaitVersion(server, "/culprit", "mended");
        }
    }

    /** Once could be a kill or a power cut. */
    @Test
    void oneThatHaltsTheJvmIsSetAsideAfterTheSecondTime() {
        Launch launch = Wabi.launch()
                .deploy("good.war", war("1"))
                .deploy(
                        "halts.jar",
                        wab("halts", "/halts", "1")
                                .classes(Halts.class)
                                .header("Bundle-Activator", Halts.class.getName()));
        assertThat(launch.run().status()).isEqualTo(7);
        assertThat(launch.run().status()).isEqualTo(7);
        try (Wabi server = launch.start()) {
            assertVersion(server, "/good", "1");
            assertThat(listed(server, "/halts")).contains("FAILED", "ended twice");
        }
    }
}
