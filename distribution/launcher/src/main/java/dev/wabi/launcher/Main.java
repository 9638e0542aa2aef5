package dev.wabi.launcher;

import dev.wabi.launcher.config.UsageException;
import dev.wabi.launcher.files.Failures;
import dev.wabi.launcher.files.Home;
import dev.wabi.launcher.log.LineFormatter;
import dev.wabi.launcher.log.SteadyLogManager;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.osgi.framework.BundleException;

/** The entry point behind {@code bin/wabi}. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // Must precede the first use of java.util.logging.
        System.getProperties().putIfAbsent("java.util.logging.manager", SteadyLogManager.class.getName());
        System.getProperties().putIfAbsent("jdk.console", "java.base");
        int status;
        try {
            status = run(Options.parse(List.of(arguments)));
        } catch (UsageException e) {
            status = fail(e, 2);
        } catch (IOException | BundleException | InterruptedException e) {
            status = fail(e, 1);
        }
        System.exit(status);
    }

    private static int run(Options options) throws UsageException, IOException, BundleException, InterruptedException {
        Home home = Home.ofLauncher(options.servletApi());
        Path base = options.base().orElse(home.folder()).toAbsolutePath().normalize();
        switch (options.action()) {
            case HELP -> System.out.print(Options.HELP);
            case VERSION -> System.out.println("Wabi " + Main.class.getPackage().getImplementationVersion());
            case EXEC -> Tools.exec(home, base, options.operands());
            case CHECK -> Tools.check(home, options.operands());
            case SERVE -> {
                return Server.run(home, base, options);
            }
        }
        return 0;
    }

    private static int fail(Exception cause, int status) {
        System.err.println("wabi: " + LineFormatter.oneLine(Failures.describe(cause)));
        return status;
    }
}
