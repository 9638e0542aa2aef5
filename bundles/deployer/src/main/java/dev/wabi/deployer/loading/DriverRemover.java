package dev.wabi.deployer.loading;

import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.function.Consumer;

/**
 * Deregisters the JDBC drivers that a class loader defined. DriverManager shows a caller only the drivers that it can
 * load itself, so {@link JdbcDrivers} defines a copy of this class under the app's loader. It may use the JDK alone.
 */
public final class DriverRemover implements Consumer<ClassLoader> {
    @Override
    public void accept(ClassLoader owner) {
        // The first look can initialise, and so register, the app's own copy of another app's driver.
        DriverManager.getDrivers();
        for (Driver driver : Collections.list(DriverManager.getDrivers())) {
            if (owner.equals(driver.getClass().getClassLoader())) {
                try {
                    DriverManager.deregisterDriver(driver);
                } catch (SQLException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
    }
}
