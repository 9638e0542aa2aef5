package dev.wabi.launcher;

import dev.wabi.launcher.config.ServletApiLevel;
import dev.wabi.launcher.config.UsageException;
import dev.wabi.launcher.files.Failures;
import dev.wabi.launcher.files.Home;
import dev.wabi.launcher.jvm.StandardStreams;
import dev.wabi.launcher.log.LineFormatter;
import dev.wabi.launcher.log.PerAppLogManager;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.osgi.framework.BundleException;

/** The entry point behind {@code bin/wabi}. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // Must precede the first use of java.util.logging.
        System.getProperties().putIfAbsent("java.util.logging.manager", PerAppLogManager.class.getName());
        System.getProperties().putIfAbsent("jdk.console", "java.base");
        StandardStreams streams = StandardStreams.protect();
        int status = 1;
        try {
            status = run(Options.parse(List.of(arguments)), streams);
        } catch (UsageException e) {
            status = 2;
            report(e, streams);
        } catch (IOException | BundleException | InterruptedException e) {
            report(e, streams);
        } catch (RuntimeException | Error e) {
            e.printStackTrace(streams.err());
        } finally {
            // Otherwise the apps' threads would keep a process alive that serves nothing.
            System.exit(status);
        }
    }

    private static int run(Options options, StandardStreams streams)
            throws UsageException, IOException, BundleException, InterruptedException {
        Home home = Home.ofLauncher();
        Path base = options.base().orElse(home.folder()).toAbsolutePath().normalize();
        switch (options.action()) {
            case HELP -> System.out.print(Options.HELP);
            case VERSION -> System.out.println("Wabi " + Main.class.getPackage().getImplementationVersion());
            case EXEC -> Tools.exec(home, base, options.operands());
            case CHECK ->
                Tools.check(
                        home,
                        base,
                        ServletApiLevel.choose(options.settingsOver(base), home.servletApis()),
                        options.operands());
            case SERVE -> {
                return Server.run(home, base, options, streams);
            }
        }
        return 0;
    }

    private static void report(Exception cause, StandardStreams streams) {
        streams.err().println("wabi: " + LineFormatter.oneLine(Failures.describe(cause)));
    }
}
