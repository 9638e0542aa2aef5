package dev.wabi.deployer.descriptor;

import dev.wabi.api.app.ApiLevel;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which version of the specification a descriptor is written for. */
final class DescriptorVersion {
    private static final String FIRST_OF_JAKARTA = "5.0";
    private static final Pattern NUMBER = Pattern.compile("[2-9]\\.\\d");
    private static final Pattern PUBLIC_ID = Pattern.compile("DTD Web Application (2\\.[23])");
    private static final Map<String, String> BY_NAMESPACE = Map.of(
            "http://java.sun.com/xml/ns/j2ee", "2.4",
            "http://java.sun.com/xml/ns/javaee", "2.5",
            "http://xmlns.jcp.org/xml/ns/javaee", "3.1",
            "https://jakarta.ee/xml/ns/jakartaee", "5.0");

    private DescriptorVersion() {}

    static boolean isKnownNamespace(String namespace) {
        return BY_NAMESPACE.containsKey(namespace);
    }

    static boolean isBefore(String version, String other) {
        return version.compareTo(other) < 0;
    }

    static String of(XmlDocument document, ApiLevel level, Findings findings) {
        String newest = level.orHigher(ApiLevel.SERVLET_2_5).option();
        String version = stated(document, newest, findings);
        if (level != ApiLevel.SERVLET_3 && isBefore(newest, version)) {
            findings.warn(
                    document.root(),
                    "version %s is newer than %s: annotations (@WebServlet, @WebFilter, @ServletSecurity and the like), web fragments and ServletContainerInitializers are ignored"
                            .formatted(version, newest));
        }
        if (!isBefore(version, FIRST_OF_JAKARTA)) {
            findings.warn(
                    document.root(), "version " + version + " is for jakarta.servlet, and Wabi runs javax.servlet");
        }
        return version;
    }

    private static String stated(XmlDocument document, String newest, Findings findings) {
        String attribute = document.root().attributes().get("version");
        if (attribute != null && NUMBER.matcher(attribute).matches()) {
            return attribute;
        }
        Matcher doctype = PUBLIC_ID.matcher(String.valueOf(document.publicId()));
        if (doctype.find()) {
            return doctype.group(1);
        }
        String assumed = BY_NAMESPACE.getOrDefault(document.namespace(), newest);
        if (!document.root().name().equals(DescriptorReader.WEB_APP)) {
            // Only the version of web.xml has an effect.
            return assumed;
        }
        findings.warn(
                document.root(),
                (attribute == null ? "<web-app> states no version" : "the version '" + attribute + "' is unknown")
                        + ", so it is read as " + assumed);
        return assumed;
    }
}
