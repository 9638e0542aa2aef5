package dev.wabi.deployer.tomcat;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.store.AppStore;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Names those of Tomcat's files in the base folder that no start of an app would speak of. */
@Component(service = {})
public final class TomcatFileNotices {
    private static final Logger LOG = LoggerFactory.getLogger(TomcatFileNotices.class);
    private static final List<String> UNREAD = List.of(
            "conf/server.xml",
            "conf/web.xml",
            "conf/tomcat-users.xml",
            "conf/catalina.properties",
            "conf/logging.properties",
            "bin/setenv.sh",
            "webapps");

    private final Path base;
    private final Map<String, Long> folderTimes = new HashMap<>();
    private final Map<String, Set<String>> known = new HashMap<>();
    private final BackgroundLoop loop;

    @Activate
    public TomcatFileNotices(BundleContext context) {
        base = BaseFolder.resolve(context, "");
        UNREAD.stream()
                .filter(name -> Files.exists(base.resolve(name)))
                .forEach(name -> LOG.warn("{} is not read; docs/from-tomcat.md says what takes its place", name));
        ContextFile.FOLDERS.forEach(folder -> look(folder, true));
        loop = BackgroundLoop.every(
                "wabi-context-files",
                Duration.ofSeconds(2),
                () -> ContextFile.FOLDERS.forEach(folder -> look(folder, false)));
    }

    @Deactivate
    void deactivate() {
        loop.close();
    }

    private void look(String folder, boolean atStart) {
        File directory = base.resolve(folder).toFile();
        long time = directory.lastModified();
        if (Objects.equals(folderTimes.put(folder, time), time)) {
            return;
        }
        String[] files = directory.list((parent, name) -> name.endsWith(".xml") && !name.startsWith("."));
        Set<String> present = new HashSet<>(files == null ? List.of() : List.of(files));
        Set<String> before = Objects.requireNonNullElse(known.put(folder, present), Set.of());
        present.stream().filter(file -> !before.contains(file)).forEach(file -> announce(folder, file, atStart));
    }

    private void announce(String folder, String file, boolean atStart) {
        String name = file.substring(0, file.length() - ".xml".length());
        String path = ContextPaths.display(ContextPaths.fromFileName(name));
        Path deploy = base.resolve("deploy");
        if (!Files.exists(deploy.resolve(name))
                && !Files.exists(deploy.resolve(name + ".war"))
                && !isInstalled(ContextPaths.fromFileName(name))) {
            LOG.warn(
                    "{}/{} configures the app at {}, and deploys none; put the app, or a link to it, into deploy/",
                    folder,
                    file,
                    path);
        } else if (!atStart) {
            LOG.warn("{}/{} is new, and counts from the next start of {}; deploy the app again", folder, file, path);
        }
    }

    private boolean isInstalled(String contextPath) {
        File[] folders = base.resolve("data/deployer/apps").toFile().listFiles();
        return folders != null && Stream.of(folders).anyMatch(folder -> holds(folder.toPath(), contextPath));
    }

    private static boolean holds(Path store, String contextPath) {
        try {
            return AppStore.read(store).record().contextPath().equals(contextPath);
        } catch (IOException noRecord) {
            return false;
        }
    }
}
