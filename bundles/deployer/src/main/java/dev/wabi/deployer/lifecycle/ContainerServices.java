package dev.wabi.deployer.lifecycle;

import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.Router;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.session.Sessions;
import dev.wabi.deployer.loading.Library;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * The services that apps run on. When one of them goes, all apps stop, and they start again on the next container.
 *
 * @param libraries what every app's class loader is given
 * @param rereadSettings has the launcher, if there is one, read the files in etc/ that have changed
 */
public record ContainerServices(
        AppEngine engine,
        Router router,
        Sessions sessions,
        ListenerBus bus,
        ConfigurationAdmin configurations,
        List<Library> libraries,
        Runnable renewWorkers,
        Runnable rereadSettings) {

    /** Names the configuration with an app's settings. */
    public static String pidOf(String contextPath) {
        return AppSettings.FACTORY_PID + "~" + ContextPaths.fileName(contextPath);
    }

    /** What the operator has set for an app, as it stands now. */
    public AppSettings settings(String contextPath) throws Failure {
        String pid = pidOf(contextPath);
        try {
            Configuration[] found =
                    configurations.listConfigurations("(service.pid=" + pid.replaceAll("[\\\\*()]", "\\\\$0") + ")");
            Dictionary<String, Object> properties = found == null ? null : found[0].getProperties();
            if (properties == null) {
                return AppSettings.NONE;
            }
            Map<String, String> values = new HashMap<>();
            FrameworkUtil.asMap(properties).forEach((key, value) -> values.put(key, String.valueOf(value)));
            values.keySet().removeAll(Set.of(Constants.SERVICE_PID, ConfigurationAdmin.SERVICE_FACTORYPID));
            return new AppSettings(values);
        } catch (IOException | InvalidSyntaxException | IllegalStateException e) {
            throw new Failure("The settings " + pid + " cannot be read: " + e, e);
        }
    }
}
