package dev.wabi.deployer.descriptor;

import static dev.wabi.deployer.descriptor.Descriptors.of;
import static dev.wabi.deployer.descriptor.Descriptors.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DescriptorSafetyTest {
    @Test
    void readsNoExternalDtdOrParameterEntity(@TempDir Path folder) throws Exception {
        URI broken = Files.writeString(folder.resolve("broken.dtd"), "reading this fails")
                .toUri();

        assertThat(read("<!DOCTYPE web-app SYSTEM '%s' [<!ENTITY %% p SYSTEM '%1$s'> %%p;]>".formatted(broken)
                                + of("2.4", Descriptors.SERVLET))
                        .descriptor()
                        .servlets())
                .hasSize(1);
    }

    @Test
    void refusesAnExternalEntityRatherThanRunWithoutItsText(@TempDir Path folder) throws Exception {
        URI rules = Files.writeString(folder.resolve("rules.xml"), "<security-constraint/>")
                .toUri();

        assertThatThrownBy(() ->
                        read("<!DOCTYPE web-app [<!ENTITY rules SYSTEM '" + rules + "'>]>" + of("2.4", "&rules;")))
                .hasMessageStartingWith("web.xml line 2: the entity &rules; is external");
    }

    @Test
    void expandsInternalEntitiesWithinABound() throws Exception {
        StringBuilder entities = new StringBuilder("<!DOCTYPE web-app [<!ENTITY e0 'ha'>");
        for (int i = 1; i < 10; i++) {
            entities.append("<!ENTITY e%d '%s'>".formatted(i, ("&e" + (i - 1) + ";").repeat(10)));
        }
        entities.append("]>");

        assertThat(read(entities + of("2.4", "<display-name>&e1;</display-name>"))
                        .descriptor()
                        .displayName())
                .isEqualTo("ha".repeat(10));
        assertThatThrownBy(() -> read(entities + of("2.4", "<display-name>&e9;</display-name>")))
                .hasMessageContaining("entity expansions");
        byte[] wide = ("<!DOCTYPE web-app [<!ENTITY w '" + "x".repeat(500) + "'>]>" + of("2.4", "&w;".repeat(9)))
                .getBytes(UTF_8);
        assertThatThrownBy(() -> new DescriptorReader(ApiLevel.SERVLET_2_4, 1000, 10).read(wide))
                .hasMessageContaining("size of entities");
    }

    @Test
    void boundsSizeAndDepth() throws Exception {
        byte[] xml = of("2.4", "<a><b/></a>").getBytes(UTF_8);

        assertThat(new DescriptorReader(ApiLevel.SERVLET_2_4, xml.length, 3)
                        .read(xml)
                        .warnings())
                .hasSize(1);
        assertThatThrownBy(() -> new DescriptorReader(ApiLevel.SERVLET_2_4, xml.length - 1, 3).read(xml))
                .hasMessageContaining("larger than the limit");
        assertThatThrownBy(() -> new DescriptorReader(ApiLevel.SERVLET_2_4, xml.length, 2).read(xml))
                .hasMessage("web.xml line 2: elements are nested deeper than the limit of 2");
    }

    @Test
    void ignoresAParserThatTheAppOrASystemPropertyNames() throws Exception {
        System.setProperty("javax.xml.parsers.SAXParserFactory", "an.apps.Parser");
        try {
            assertThat(read(of("2.4")).descriptor().version()).isEqualTo("2.4");
        } finally {
            System.clearProperty("javax.xml.parsers.SAXParserFactory");
        }
    }

    @Test
    void deniesUncoveredMethodsWhenANewerDescriptorAsks() throws Exception {
        List<Constraint> constraints = read(of(
                        "3.1",
                        "<deny-uncovered-http-methods/>",
                        constraint("/listed", "<http-method>GET</http-method>"),
                        constraint(
                                "/omitted",
                                "<http-method-omission>GET</http-method-omission><http-method-omission>PUT</http-method-omission>"),
                        constraint("/omitted", "<http-method>GET</http-method>"),
                        constraint("/all", "")))
                .descriptor()
                .security()
                .constraints();

        String name = "deny-uncovered-http-methods";
        assertThat(constraints)
                .filteredOn(constraint -> Set.of().equals(constraint.roles()))
                .containsExactly(
                        new Constraint(name, List.of("/listed"), Set.of(), Set.of("GET"), Set.of(), false, 2),
                        new Constraint(name, List.of("/omitted"), Set.of("PUT"), Set.of(), Set.of(), false, 2));
    }

    @Test
    void readsADoubtfulConstraintStrictly() throws Exception {
        String doubtful = constraint("/a", "<http-method>get</http-method>")
                .replace("<security-constraint>", "<security-constraint xmlns='urn:mistyped'>")
                .replace(
                        "</security-constraint>",
                        "<auth-constraint/><user-data-constraint><transport-guarantee>TLS</transport-guarantee>"
                                + "</user-data-constraint></security-constraint>");

        assertThat(read(of("2.4", doubtful)).descriptor().security().constraints())
                .containsExactly(new Constraint("", List.of("/a"), Set.of("get", "GET"), Set.of(), Set.of(), true, 2));
    }

    private static String constraint(String pattern, String methods) {
        return "<security-constraint><web-resource-collection><url-pattern>%s</url-pattern>%s</web-resource-collection></security-constraint>"
                .formatted(pattern, methods);
    }
}
