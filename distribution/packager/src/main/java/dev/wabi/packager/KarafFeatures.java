package dev.wabi.packager;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** A Karaf feature for each level of the Servlet API, with the bundles that the launcher would install. */
final class KarafFeatures {
    /** Karaf has its own Declarative Services, Config Admin, Event Admin, shell and log. */
    private static final String PROVIDED_BY_KARAF =
            "(org\\.apache\\.felix|org\\.slf4j):.*|org\\.osgi:org\\.osgi\\.(util\\.\\w+|service\\.component):.*";

    /** With a later schema, Karaf demands that a manifest announce each service, also those that code registers. */
    private static final String HEAD = """
            <?xml version="1.0" encoding="UTF-8"?>
            <features name="wabi-%s" xmlns="http://karaf.apache.org/xmlns/features/v1.2.1">
            """;

    private static final String FEATURE = """
              <feature name="%s" version="%s" description="Wabi on Servlet %s">
                <feature>scr</feature>
                <feature>eventadmin</feature>
                <!-- It is part of OSGi Core 8, and Karaf 4.4 does not export it from its framework. -->
                <bundle dependency="true">mvn:org.osgi/org.osgi.service.condition/1.0.0</bundle>
            """;

    private KarafFeatures() {}

    /** @param bundlesByLevel the first level is the default, whose feature is called {@code wabi} */
    static String of(SortedMap<String, List<Artifact>> bundlesByLevel, String version) {
        StringBuilder xml = new StringBuilder(HEAD.formatted(version));
        for (Map.Entry<String, List<Artifact>> level : bundlesByLevel.entrySet()) {
            String name = level.getKey().equals(bundlesByLevel.firstKey()) ? "wabi" : "wabi-servlet-" + level.getKey();
            xml.append(FEATURE.formatted(name, version, level.getKey()));
            for (Artifact bundle : level.getValue()) {
                if (!bundle.coordinates().matches(PROVIDED_BY_KARAF)) {
                    xml.append("    <bundle%s>%s</bundle>\n".formatted(startLevel(bundle), bundle.mavenUrl()));
                }
            }
            xml.append("  </feature>\n");
        }
        return xml.append("</features>\n").toString();
    }

    /** Around Karaf's 80 for other bundles: the wiring before they resolve, and the apps after what they may need. */
    private static String startLevel(Artifact bundle) {
        return switch (bundle.id()) {
            case "wabi-wiring" -> " start-level=\"20\"";
            case "wabi-deployer" -> " start-level=\"90\"";
            default -> "";
        };
    }
}
