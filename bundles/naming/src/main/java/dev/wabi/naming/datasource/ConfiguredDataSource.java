package dev.wabi.naming.datasource;

import dev.wabi.api.config.StartProblem;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The DataSource service of one file. Apps keep it for long, so it stays the same object when the file changes. */
@Component(
        service = {},
        configurationPid = ConfiguredDataSource.FACTORY_PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class ConfiguredDataSource extends PlainDataSource {
    static final String FACTORY_PID = "dev.wabi.datasource";
    private static final Logger LOG = LoggerFactory.getLogger(ConfiguredDataSource.class);

    private final Drivers drivers;
    private final String name;
    private final List<ServiceRegistration<?>> registrations = new ArrayList<>();
    private volatile ConnectionPool pool;

    /** It registers itself, since the component runtime would publish the password as a service property. */
    @Activate
    public ConfiguredDataSource(BundleContext context, Map<String, Object> configuration, @Reference Drivers drivers) {
        this.drivers = drivers;
        String pid = String.valueOf(configuration.get(Constants.SERVICE_PID));
        name = pid.substring(pid.indexOf('~') + 1);
        PoolSettings settings = PoolSettings.of(configuration);
        pool = new ConnectionPool(name, file(name), settings, drivers::find);
        settings.problem().map(problem -> file(name) + ": " + problem).ifPresent(message -> {
            LOG.error(message);
            registrations.add(context.registerService(StartProblem.class, new StartProblem(message), null));
        });
        registrations.add(context.registerService(
                DataSource.class,
                this,
                FrameworkUtil.asDictionary(Map.of("osgi.jndi.service.name", "jdbc/" + name, "dataSourceName", name))));
    }

    /** The file, below the base folder, that makes the data source of this name. */
    public static String file(String name) {
        return "etc/datasources/" + name + ".properties";
    }

    @Modified
    void modified(Map<String, Object> configuration) {
        PoolSettings settings = PoolSettings.of(configuration);
        Optional<String> problem = settings.problem();
        if (problem.isPresent()) {
            LOG.error("{}: {}; the settings before this change stay in force", file(name), problem.get());
            return;
        }
        ConnectionPool old = pool;
        pool = new ConnectionPool(name, file(name), settings, drivers::find);
        old.close();
    }

    @Deactivate
    void deactivate() {
        registrations.forEach(ServiceRegistration::unregister);
        pool.close();
    }

    @Override
    public Connection getConnection() throws SQLException {
        ConnectionPool used = pool;
        try {
            return used.connection();
        } catch (SQLException failure) {
            if (used.equals(pool)) {
                throw failure;
            }
            return pool.connection();
        }
    }

    @Override
    public String toString() {
        return "DataSource " + name;
    }
}
