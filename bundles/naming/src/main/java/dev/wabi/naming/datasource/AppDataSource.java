package dev.wabi.naming.datasource;

import dev.wabi.api.descriptor.NamingConfig.ResourceDefinition;
import java.sql.Connection;
import java.sql.SQLException;

/** The pool of one version of one app, whose driver may therefore be the app's own. */
public final class AppDataSource extends PlainDataSource {
    private final String name;
    private final ConnectionPool pool;

    public AppDataSource(ResourceDefinition definition, ClassLoader app, Drivers drivers) {
        name = definition.name();
        pool = new ConnectionPool(
                name,
                definition.origin(),
                new PoolSettings(definition.properties()),
                (url, className) -> drivers.findForApp(url, className, app));
    }

    @Override
    public Connection getConnection() throws SQLException {
        return pool.connection();
    }

    /** The app has stopped, so a connection that is still out will not come back. */
    public void close() {
        pool.closeNow();
    }

    @Override
    public String toString() {
        return "DataSource " + name;
    }
}
