package dev.wabi.itests.distribution;

import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** A console command that shows what Config Admin holds. */
@Component(
        service = ConfigProbe.class,
        property = {"osgi.command.scope=test", "osgi.command.function=config"})
public class ConfigProbe {
    @Reference
    ConfigurationAdmin admin;

    public String config(String pid, String key) throws Exception {
        Configuration[] found = admin.listConfigurations("(service.pid=" + pid + ")");
        return found == null ? "none" : "[" + found[0].getProperties().get(key) + "]";
    }
}
