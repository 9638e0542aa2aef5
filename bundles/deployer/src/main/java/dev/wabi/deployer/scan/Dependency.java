package dev.wabi.deployer.scan;

import java.util.function.Predicate;
import org.osgi.framework.wiring.BundleWiring;

/**
 * A bundle that an app takes classes from. It may hold their supertypes, and an initializer that starts them.
 *
 * @param packages those that the app sees of it
 */
public record Dependency(BundleWiring wiring, Predicate<String> packages) {
    boolean shows(String className) {
        return packages.test(className.substring(0, Math.max(className.lastIndexOf('.'), 0)));
    }
}
