package dev.wabi.deployer.check;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.deployer.loading.LibFolder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** {@code web:check FILE}. */
@Component(
        service = CheckCommand.class,
        property = {"osgi.command.scope=web", "osgi.command.function=check"})
public final class CheckCommand {
    private final @Nullable String libFolder;

    @Activate
    public CheckCommand(BundleContext context) {
        libFolder = context.getProperty(LibFolder.PROPERTY);
    }

    /** Fails if the file has errors, so that a script can tell. */
    public void check(String... files) throws IOException, DeployException {
        if (files.length != 1) {
            throw new IllegalArgumentException("Usage: web:check FILE   (a WAR, an exploded app or a web.xml)");
        }
        Report report = AppCheck.of(files[0], ApiLevel.running(), libFolder);
        report.lines().forEach(System.out::println);
        if (!report.passed()) {
            throw new DeployException(report.summary());
        }
        System.out.println(report.summary());
    }
}
