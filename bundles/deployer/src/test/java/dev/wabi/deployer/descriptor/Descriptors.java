package dev.wabi.deployer.descriptor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.ApiLevel;
import java.io.IOException;
import java.io.InputStream;

/** Builds descriptors whose body starts on line 2. */
final class Descriptors {
    static final String SERVLET = "<servlet><servlet-name>a</servlet-name><servlet-class>x.A</servlet-class></servlet>";
    static final String FILTER = "<filter><filter-name>f</filter-name><filter-class>x.F</filter-class></filter>";

    private Descriptors() {}

    static String of(String version, String... lines) {
        String head = version.compareTo("2.4") < 0
                ? "<!DOCTYPE web-app PUBLIC '-//Sun Microsystems, Inc.//DTD Web Application %s//EN' 'absent.dtd'><web-app>"
                : "<web-app xmlns='http://java.sun.com/xml/ns/j2ee' version='%s'>";
        return head.formatted(version) + "\n" + String.join("\n", lines) + "\n</web-app>";
    }

    static String mapping(String servlet, String pattern) {
        return "<servlet-mapping><servlet-name>%s</servlet-name><url-pattern>%s</url-pattern></servlet-mapping>"
                .formatted(servlet, pattern);
    }

    static ParsedDescriptor read(String xml) throws DescriptorException {
        return new DescriptorReader(ApiLevel.SERVLET_2_4).read(xml.getBytes(UTF_8));
    }

    /** Holds every element that has a meaning, one on a line. */
    static String whole() throws IOException {
        try (InputStream in = Descriptors.class.getResourceAsStream("whole-web.xml")) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
