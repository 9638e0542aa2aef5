package dev.wabi.admin.accesslog;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.config.StartProblem;
import dev.wabi.api.http.ExchangeObserver;
import dev.wabi.api.log.RotatingFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the access log if it is turned on. */
@Component(
        immediate = true,
        service = {},
        configurationPid = AccessLogConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class AccessLog {
    private static final Logger LOG = LoggerFactory.getLogger(AccessLog.class);

    private @Nullable RotatingFile file;
    private @Nullable AccessLogWriter writer;
    private @Nullable ServiceRegistration<?> service;

    @Activate
    public AccessLog(BundleContext context, AccessLogConfig config) {
        if (!config.enabled()) {
            return;
        }
        Path path = BaseFolder.resolve(context, config.file());
        file = new RotatingFile(path, config.maxFileBytes(), config.keepFiles());
        try {
            // Opening a pipe would wait for its reader.
            if (!Files.exists(path) || Files.isRegularFile(path) || Files.isDirectory(path)) {
                file.append(List.of());
            }
        } catch (IOException e) {
            String problem = "Cannot write the access log " + path + " (accessLog.file): " + e;
            LOG.error("{}", problem);
            service = context.registerService(StartProblem.class, new StartProblem(problem), null);
            return;
        }
        writer = new AccessLogWriter(file::append, config.maxQueuedBytes());
        writer.start();
        service = context.registerService(ExchangeObserver.class, writer, null);
    }

    @Deactivate
    void deactivate() throws InterruptedException, IOException {
        if (service != null) {
            service.unregister();
        }
        // A write that hangs holds the file.
        if (file != null && (writer == null || writer.stop())) {
            file.close();
        }
    }
}
