package dev.wabi.deployer.descriptor;

import static dev.wabi.deployer.descriptor.Descriptors.FILTER;
import static dev.wabi.deployer.descriptor.Descriptors.of;
import static dev.wabi.deployer.descriptor.Descriptors.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are those that Tomcat 9.0.117 gives for the same descriptors. */
class TomcatParityTest {
    @ParameterizedTest
    @ValueSource(strings = {"2.2", "2.4"})
    void aLoneStarMapsAFilterToEveryRequest(String version) throws Exception {
        String mapping = "<filter-mapping><filter-name>f</filter-name><url-pattern>*</url-pattern></filter-mapping>";

        assertThat(read(of(version, FILTER, mapping))
                        .descriptor()
                        .filterMappings()
                        .get(0)
                        .urlPatterns())
                .containsExactly("/*");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<env-entry/>", "<resource-ref><res-ref-name/></resource-ref>", "<resource-env-ref/>"})
    void aReferenceWithoutANameIsIgnored(String element) throws Exception {
        assertThat(read(of("2.4", element)).warnings())
                .singleElement()
                .asString()
                .endsWith("and is ignored");
    }

    @ParameterizedTest
    @CsvSource({
        "a${file.separator}b,a/b", "${absent},${absent}", "${absent:-d},d", "${file.separator:-d},/",
                "$${file.separator},$/",
        "${,${", "${},${}", "${absent:d},${absent:d}", "x${absent:-},x",
                "${absent:-${file.separator}},${file.separator}"
    })
    void placeholdersAreFilledIn(String written, String value) throws Exception {
        String parameter =
                "<context-param><param-name>p</param-name><param-value>" + written + "</param-value></context-param>";

        assertThat(read(of("2.4", parameter)).descriptor().contextParams()).containsEntry("p", value);
    }

    @Test
    void aFilterCountsWhateverItsDefaultNamespace() throws Exception {
        String mapping =
                "<filter-mapping xmlns='urn:other'><filter-name>f</filter-name><url-pattern>/*</url-pattern></filter-mapping>";

        assertThat(read(of("2.4", FILTER, mapping)).descriptor().filterMappings())
                .hasSize(1);
    }

    @Test
    void theSessionConfigBecomesSettings() throws Exception {
        ParsedDescriptor parsed = read(of("2.4", """
                <session-config><cookie-config><name>S</name><domain>a.example</domain><path>/p</path>
                <http-only>false</http-only><secure>true</secure><max-age>60</max-age></cookie-config>
                <tracking-mode>COOKIE</tracking-mode><tracking-mode>URL</tracking-mode></session-config>"""));

        assertThat(parsed.warnings()).isEmpty();
        assertThat(parsed.settings().values())
                .isEqualTo(Map.of(
                        "cookieName",
                        "S",
                        "cookieDomain",
                        "a.example",
                        "cookiePath",
                        "/p",
                        "cookieHttpOnly",
                        "false",
                        "cookieSecure",
                        "true",
                        "cookieMaxAge",
                        "60",
                        "trackingModes",
                        "COOKIE,URL"));
        assertThatThrownBy(
                        () -> read(of("2.4", "<session-config><tracking-mode>cookie</tracking-mode></session-config>")))
                .hasMessageContaining("'cookie' is none of COOKIE, URL and SSL");
    }
}
