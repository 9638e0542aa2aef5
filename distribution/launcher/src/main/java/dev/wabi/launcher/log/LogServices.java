package dev.wabi.launcher.log;

import dev.wabi.launcher.framework.Services;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.log.LogEntry;
import org.osgi.service.log.LogReaderService;
import org.osgi.util.tracker.ServiceTracker;

/** Ties the log to the framework's services. */
public final class LogServices {
    private LogServices() {}

    public static void connect(BundleContext context, Log log) {
        EventAdminNoise.keepOffStandardOutput(context);
        context.registerService(
                Object.class,
                new LogCommands(log),
                FrameworkUtil.asDictionary(Map.of("osgi.command.scope", "log", "osgi.command.function", "level")));
        if (LogManager.getLogManager() instanceof PerAppLogManager manager) {
            context.addBundleListener((SynchronousBundleListener) event -> {
                if (event.getType() == BundleEvent.STOPPED || event.getType() == BundleEvent.UNINSTALLED) {
                    manager.closeLoggersOf(event.getBundle());
                }
            });
        }
        new ServiceTracker<LogReaderService, LogReaderService>(context, LogReaderService.class, null) {
            @Override
            public LogReaderService addingService(ServiceReference<LogReaderService> reference) {
                LogReaderService reader = super.addingService(reference);
                reader.addLogListener(LogServices::forward);
                return reader;
            }
        }.open();
        new ServiceTracker<Consumer<String>, Consumer<String>>(
                context, Services.filter("(wabi.role=log-printer)"), null) {
            @Override
            public Consumer<String> addingService(ServiceReference<Consumer<String>> reference) {
                Consumer<String> printer = super.addingService(reference);
                log.printThrough(printer);
                return printer;
            }

            @Override
            public void removedService(ServiceReference<Consumer<String>> reference, Consumer<String> printer) {
                log.printThrough(null);
                super.removedService(reference, printer);
            }
        }.open();
    }

    private static void forward(LogEntry entry) {
        // Felix has logged the framework's events itself.
        if (entry.getLoggerName().startsWith("Events.") || EventAdminNoise.is(entry.getMessage())) {
            return;
        }
        Level level = switch (entry.getLogLevel()) {
            case ERROR -> Level.SEVERE;
            case WARN -> Level.WARNING;
            case AUDIT, INFO -> Level.INFO;
            case DEBUG, TRACE -> Level.FINE;
        };
        Logger.getLogger(entry.getLoggerName()).log(level, entry.getMessage(), entry.getException());
    }
}
