package dev.wabi.dispatcher.app;

import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.extension.AppExtension;
import dev.wabi.api.session.Sessions;
import dev.wabi.dispatcher.context.DispatcherConfig;
import dev.wabi.dispatcher.dispatch.AppDispatchers;
import dev.wabi.dispatcher.files.FileCache;
import dev.wabi.dispatcher.plugin.PluginRegistry;
import java.util.List;

/** What all apps share. */
record EngineServices(
        DispatcherConfig config,
        ListenerBus bus,
        Sessions sessions,
        PluginRegistry plugins,
        List<AppExtension> extensions,
        FileCache fileCache,
        CrossContext crossContext,
        AppDispatchers dispatchers,
        ServletObjects objects) {
    boolean has(String extension) {
        return extensions.stream().anyMatch(each -> each.name().equals(extension));
    }
}
