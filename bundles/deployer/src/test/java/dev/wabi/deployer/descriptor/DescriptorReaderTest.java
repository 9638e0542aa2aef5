package dev.wabi.deployer.descriptor;

import static dev.wabi.deployer.descriptor.Descriptors.FILTER;
import static dev.wabi.deployer.descriptor.Descriptors.SERVLET;
import static dev.wabi.deployer.descriptor.Descriptors.mapping;
import static dev.wabi.deployer.descriptor.Descriptors.of;
import static dev.wabi.deployer.descriptor.Descriptors.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.ErrorPage;
import dev.wabi.api.descriptor.FilterDefinition;
import dev.wabi.api.descriptor.FilterMapping;
import dev.wabi.api.descriptor.JspConfig;
import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.descriptor.NamingConfig;
import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import dev.wabi.api.descriptor.WebDescriptor;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DescriptorReaderTest {
    @Test
    void readsEveryElement() throws Exception {
        ParsedDescriptor parsed = read(Descriptors.whole());
        WebDescriptor app = parsed.descriptor();

        assertThat(parsed.warnings()).isEmpty();
        assertThat(app.version()).isEqualTo("2.5");
        assertThat(app.displayName()).isEqualTo("Café");
        assertThat(app.distributable()).isTrue();
        assertThat(app.metadataComplete()).isTrue();
        assertThat(app.contextParams()).containsExactly(Map.entry("size", "Größe & <more>"));
        assertThat(app.listeners()).containsExactly(new ListenerDefinition("shop.Start", 6));
        assertThat(app.filters()).containsExactly(new FilterDefinition("audit", "shop.Audit", Map.of("level", ""), 7));
        assertThat(app.filterMappings())
                .containsExactly(new FilterMapping(
                        "audit",
                        List.of("/*"),
                        List.of("cart"),
                        Set.of(DispatcherType.FORWARD, DispatcherType.ERROR),
                        10));
        assertThat(app.servlets())
                .containsExactly(
                        new ServletDefinition(
                                "cart", "shop.Cart", null, Map.of(), 3, "clerk", Map.of("boss", "clerk"), 14),
                        new ServletDefinition("page", null, "/page.jsp", Map.of(), -1, null, Map.of(), 19));
        assertThat(app.servletMappings())
                .containsExactly(new ServletMapping("cart", "/my cart/*", 21), new ServletMapping("cart", "*.do", 22));
        assertThat(app.sessionTimeoutMinutes()).isEqualTo(5);
        assertThat(app.mimeTypes()).isEqualTo(Map.of("odd", "text/odd"));
        assertThat(app.welcomeFiles()).containsExactly("start.jsp");
        assertThat(app.errorPages())
                .containsExactly(
                        new ErrorPage(404, null, "/404.html", 27), new ErrorPage(null, "shop.Oops", "/oops.jsp", 28));
        assertThat(app.localeEncodings()).isEqualTo(Map.of("ja_JP", "Shift_JIS"));
        assertThat(app.jsp().taglibs()).isEqualTo(Map.of("urn:shop", "/WEB-INF/shop.tld"));
        assertThat(app.jsp().groups())
                .containsExactly(new JspConfig.PropertyGroup(
                        List.of("*.page"), Map.of("el-ignored", "true"), List.of("/top.jspf"), List.of()));
        assertThat(app.security().constraints())
                .containsExactly(new SecurityConfig.Constraint(
                        "back", List.of("/back/*"), Set.of("POST"), Set.of(), Set.of("clerk"), true, 38));
        assertThat(app.security().login())
                .isEqualTo(new SecurityConfig.Login("FORM", "Shop", "/in.jsp", "/no.jsp", 45));
        assertThat(app.naming().entries())
                .containsExactly(new NamingConfig.EnvEntry("limit", "java.lang.Integer", "7", 50));
        assertThat(app.naming().resources())
                .containsExactly(new NamingConfig.ResourceRef("jdbc/shop", "javax.sql.DataSource", 54));
    }

    static Stream<Arguments> refused() {
        String filterMapping = "<filter-mapping><filter-name>f</filter-name>%s</filter-mapping>";
        return Stream.of(
                arguments(SERVLET, mapping("b", "/b"), "the servlet 'b', which is not declared"),
                arguments(
                        SERVLET + mapping("a", "/x"),
                        mapping("default", "/x"),
                        "already mapped to the servlet 'a' on line 2"),
                arguments(SERVLET, mapping("a", "x"), "'x' must start with '/' or '*.'"),
                arguments(SERVLET, mapping("a", "/x/*.do"), "'/x/*.do' is invalid"),
                arguments(SERVLET, mapping("a", "*.do/x"), "'*.do/x' is invalid"),
                arguments(SERVLET, mapping("a", "/100%"), "broken % escape"),
                arguments("", filterMapping.formatted("<url-pattern>/*</url-pattern>"), "the filter 'f', which is not"),
                arguments(FILTER, filterMapping.formatted(""), "neither <url-pattern> nor <servlet-name>"),
                arguments(FILTER, FILTER, "the filter 'f' is declared twice"),
                arguments("", "<filter><filter-name>f</filter-name></filter>", "has no <filter-class>"),
                arguments("", "<servlet><servlet-class>x.A</servlet-class></servlet>", "has no <servlet-name>"),
                arguments("<login-config/>", "<login-config/>", "a second <login-config>; the first is on line 2"),
                arguments("", "<session-config><session-timeout>soon</session-timeout></session-config>", "not 'soon'"),
                arguments(
                        "",
                        "<error-page><error-code>404</error-code><location>x</location></error-page>",
                        "'x' must start"),
                arguments("", "<servlet></filter>", "must be terminated"));
    }

    @ParameterizedTest
    @MethodSource
    void refused(String before, String fault, String cause) {
        assertThatThrownBy(() -> read(of("2.4", before, fault)))
                .isInstanceOf(DescriptorException.class)
                .hasMessageStartingWith("web.xml line 3: ")
                .hasMessageContaining(cause);
    }

    static Stream<Arguments> acceptedWithAWarning() {
        return Stream.of(
                arguments("2.4", SERVLET, SERVLET, "replaces that of line 2"),
                arguments("2.4", SERVLET, mapping("a", "/x*"), "a * matches only itself"),
                arguments("2.4", SERVLET, mapping("a", "*.tar.gz"), "never matches"),
                arguments("2.2", SERVLET, mapping("a", "x"), "is read as '/x'"),
                arguments("2.3", SERVLET, FILTER, "<filter> is out of order: version 2.3 wants it before <servlet>"),
                arguments("2.4", "", "<servlets/>", "<servlets> does not belong in <web-app>"),
                arguments("2.4", "", "<ejb-ref/>", "<ejb-ref> needs a Java EE server"),
                arguments("2.4", "", "<v:servlet xmlns:v='urn:vendor'/>", "<v:servlet> is of another namespace"),
                arguments("2.4", "", "<servlet xmlns='urn:vendor'/>", "<servlet> is of another namespace"),
                arguments("2.4", "", "<v:undeclared/>", "is of another namespace"),
                arguments(
                        "2.4",
                        "",
                        "<welcome-file-list><welcome-file>/a</welcome-file></welcome-file-list>",
                        "'/a' should not"));
    }

    @ParameterizedTest
    @MethodSource
    void acceptedWithAWarning(String version, String before, String slip, String cause) throws Exception {
        assertThat(read(of(version, before, slip)).warnings())
                .singleElement()
                .asString()
                .startsWith("web.xml line 3: ")
                .contains(cause);
    }

    @Test
    void mappingsMayNameTheContainersServletsAndPrecedeTheirOwn() throws Exception {
        ParsedDescriptor parsed =
                read(of("2.4", mapping("default", "*.css"), mapping("jsp", "*.htm"), mapping("a", ""), SERVLET));

        assertThat(parsed.descriptor().servletMappings()).hasSize(3);
        assertThat(parsed.warnings()).isEmpty();
    }

    @Test
    void theLastContextParameterCountsButTheFirstInitParameter() throws Exception {
        String twice = "<%1$s><param-name>p</param-name><param-value>1</param-value></%1$s>"
                + "<%1$s><param-name>p</param-name><param-value>2</param-value></%1$s>";
        WebDescriptor app = read(of(
                        "2.4",
                        twice.formatted("context-param"),
                        SERVLET.replace("</servlet>", twice.formatted("init-param") + "</servlet>")))
                .descriptor();

        assertThat(app.contextParams()).isEqualTo(Map.of("p", "2"));
        assertThat(app.servlets().get(0).initParams()).isEqualTo(Map.of("p", "1"));
    }

    @Test
    void needsNeitherVersionNorNamespaceAndReadsPrefixedElements() throws Exception {
        ParsedDescriptor bare = read("<web-app xsi:schemaLocation='a b'>" + SERVLET + "</web-app>");
        ParsedDescriptor prefixed =
                read(of("2.4", SERVLET).replaceAll("<(/?)", "<$1j:").replace("xmlns", "xmlns:j"));

        assertThat(bare.warnings())
                .containsExactly("web.xml line 1: <web-app> states no version, so it is read as 2.5");
        assertThat(bare.descriptor().servlets()).hasSize(1);
        assertThat(prefixed.descriptor().servlets()).hasSize(1);
    }

    @Test
    void aNewerDescriptorNamesWhatIsIgnored() throws Exception {
        ParsedDescriptor parsed = read(of(
                "3.0",
                FILTER.replace("</filter>", "<async-supported>true</async-supported></filter>"),
                "<filter-mapping><filter-name>f</filter-name><url-pattern>/*</url-pattern><dispatcher>ASYNC</dispatcher></filter-mapping>",
                SERVLET.replace("</servlet>", "<enabled>false</enabled></servlet>") + mapping("a", "/a")));

        assertThat(String.join("\n", parsed.warnings()))
                .contains("line 1: version 3.0 is newer", "@ServletSecurity", "line 2: <async-supported>", "'ASYNC'");
        assertThat(parsed.descriptor().filterMappings()).isEmpty();
        assertThat(parsed.descriptor().servlets()).isEmpty();
        assertThat(parsed.descriptor().servletMappings()).isEmpty();
    }

    @Test
    void refusesAnotherKindOfDocument() {
        assertThatThrownBy(() -> read("<beans/>"))
                .hasMessage("web.xml line 1: the root element is <beans>, not <web-app>");
        assertThatThrownBy(() -> read("")).isInstanceOf(DescriptorException.class);
    }
}
