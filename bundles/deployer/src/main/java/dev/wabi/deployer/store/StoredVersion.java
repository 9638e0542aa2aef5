package dev.wabi.deployer.store;

import dev.wabi.api.runtime.AppVersion;
import dev.wabi.deployer.support.Bundles;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;

/**
 * One version of an installed app.
 *
 * @param number names its jar and its bundle's location
 * @param source the file that it came from, as {@code Converter.nameOf} gives it
 * @param bundleTime when its bundle was last modified by Wabi; another time means that an operator has updated it
 * @param failedServlets those that did not load when it last served
 */
public record StoredVersion(
        int number, String label, String source, Instant installed, long bundleTime, Set<String> failedServlets) {

    public static StoredVersion of(int number, Bundle bundle, String source) {
        return new StoredVersion(
                number, label(number, bundle), source, Instant.now(), bundle.getLastModified(), Set.of());
    }

    /** For a file that failed before it became a bundle. */
    public static StoredVersion notInstalled(int number, String source) {
        return new StoredVersion(number, "#" + number, source, Instant.now(), 0, Set.of());
    }

    public boolean isSameContentAs(StoredVersion other) {
        return installed.equals(other.installed);
    }

    /** The same content as a new bundle. */
    public StoredVersion reinstalled(int newNumber, Bundle bundle) {
        return new StoredVersion(newNumber, label, source, installed, bundle.getLastModified(), failedServlets);
    }

    public StoredVersion withFailedServlets(Set<String> names) {
        return new StoredVersion(number, label, source, installed, bundleTime, names);
    }

    public AppVersion as(String role) {
        return new AppVersion(label, role, source, installed);
    }

    static @Nullable StoredVersion read(Map<String, String> values, String prefix) {
        String number = values.get(prefix + "number");
        return number == null
                ? null
                : new StoredVersion(
                        Integer.parseInt(number),
                        values.getOrDefault(prefix + "label", number),
                        values.getOrDefault(prefix + "source", ""),
                        Instant.ofEpochMilli(Long.parseLong(values.getOrDefault(prefix + "installed", "0"))),
                        Long.parseLong(values.getOrDefault(prefix + "bundleTime", "0")),
                        values.getOrDefault(prefix + "failedServlets", "")
                                .lines()
                                .collect(Collectors.toSet()));
    }

    void write(Map<String, String> values, String prefix) {
        values.put(prefix + "number", Integer.toString(number));
        values.put(prefix + "label", label);
        values.put(prefix + "source", source);
        values.put(prefix + "installed", Long.toString(installed.toEpochMilli()));
        values.put(prefix + "bundleTime", Long.toString(bundleTime));
        values.put(prefix + "failedServlets", String.join("\n", failedServlets));
    }

    private static String label(int number, Bundle bundle) {
        return Stream.of(Constants.BUNDLE_VERSION, Attributes.Name.IMPLEMENTATION_VERSION.toString())
                .map(header -> Bundles.header(bundle, header))
                .filter(Objects::nonNull)
                .findFirst()
                .map(version -> "#" + number + " (" + version + ")")
                .orElse("#" + number);
    }
}
