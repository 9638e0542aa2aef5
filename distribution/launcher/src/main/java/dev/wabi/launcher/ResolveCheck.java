package dev.wabi.launcher;

import dev.wabi.launcher.files.Base;
import dev.wabi.launcher.files.Home;
import dev.wabi.launcher.framework.OsgiFramework;
import java.io.IOException;
import java.nio.file.Path;
import org.osgi.framework.BundleException;

/** The build runs this, to fail if the installation's bundles do not resolve under each Servlet API. */
public final class ResolveCheck {
    private ResolveCheck() {}

    /** Takes a scratch folder. */
    public static void main(String[] arguments) throws IOException, BundleException, InterruptedException {
        Home home = Home.ofLauncher();
        for (String servletApi : home.servletApis()) {
            try (Base base = Base.open(Path.of(arguments[0]))) {
                OsgiFramework framework = new OsgiFramework(
                        OsgiFramework.newFelix(base.resolve(""), servletApi),
                        home.bundles(servletApi, anyKey -> true),
                        base);
                try {
                    framework.resolve();
                } finally {
                    framework.stop();
                    framework.awaitStop();
                }
            }
        }
    }
}
