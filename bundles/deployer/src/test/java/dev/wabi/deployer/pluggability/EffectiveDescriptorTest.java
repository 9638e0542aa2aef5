package dev.wabi.deployer.pluggability;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.FilterMapping;
import dev.wabi.api.descriptor.InjectionConfig;
import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorFile;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.ParsedDescriptor;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScan;
import dev.wabi.deployer.scan.AppScanner;
import dev.wabi.deployer.scan.ClassIndex;
import dev.wabi.deployer.scan.ScanCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Descriptors are written as {@code element(text)}, which nests. */
class EffectiveDescriptorTest {
    private static final Pattern INNERMOST = Pattern.compile("([a-z-]+)\\(([^()]*)\\)");

    @TempDir
    Path folder;

    @Test
    void readsWhatServlet3And4Add() throws Exception {
        ParsedDescriptor parsed = merged("""
                module-name(shop) request-character-encoding(UTF-8) response-character-encoding(UTF-16)
                servlet(servlet-name(a) servlet-class(x.A) async-supported(true)
                  multipart-config(location(up) max-file-size(5000000000) file-size-threshold(7)))
                servlet(servlet-name(off) servlet-class(x.B) load-on-startup(1) enabled(false))
                servlet-mapping(servlet-name(off) url-pattern(/off))
                filter(filter-name(f) async-supported(true)) filter-mapping(filter-name(f) url-pattern(/*) dispatcher(ASYNC))
                jsp-config(jsp-property-group(url-pattern(*.jsp) buffer(none))) deny-uncovered-http-methods()
                env-entry(env-entry-name(n) lookup-name(java:comp/env/m)
                  injection-target(injection-target-class(x.A) injection-target-name(field)))
                post-construct(lifecycle-callback-class(x.A) lifecycle-callback-method(ready))
                session-config(cookie-config(comment(crumbs)))""");
        WebDescriptor app = parsed.descriptor();
        assertThat(parsed.warnings()).isEmpty();
        assertThat(app.requestEncoding() + " " + app.responseEncoding()).isEqualTo("UTF-8 UTF-16");
        assertThat(app.servlets())
                .extracting("asyncSupported", "enabled", "loadOnStartup", "multipart")
                .containsExactly(
                        tuple(true, true, -1, new ServletDefinition.Multipart("up", 5_000_000_000L, -1, 7)),
                        tuple(false, false, -1, null));
        assertThat(app.servletMappings()).extracting(ServletMapping::urlPattern).containsExactly("/off");
        assertThat(app.filters()).extracting("className", "asyncSupported").containsExactly(tuple("", true));
        assertThat(app.filterMappings().get(0).dispatchers()).containsExactly(DispatcherType.ASYNC);
        assertThat(app.jsp().groups().get(0).properties()).containsEntry("buffer", "none");
        assertThat(app.security().denyUncoveredMethods()).isTrue();
        assertThat(app.injection())
                .isEqualTo(new InjectionConfig(
                        List.of(new InjectionConfig.Target("n", "x.A", "field")),
                        Map.of("n", "java:comp/env/m"),
                        Map.of("x.A", "ready"),
                        Map.of()));
        assertThat(parsed.settings().get("cookieComment")).contains("crumbs");
        assertThat(app.pluggability().orderedLibs()).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "context-param(param-name(p) param-value(%s))",
                "servlet(servlet-name(a) servlet-class(x.A) init-param(param-name(p) param-value(%s)))",
                "servlet(servlet-name(a) servlet-class(x.A%s))",
                "servlet(servlet-name(a) servlet-class(x.A) load-on-startup(%s))",
                "servlet(servlet-name(a) servlet-class(x.A) multipart-config(max-file-size(%s)))",
                "filter(filter-name(f) filter-class(x.F%s))",
                "mime-mapping(extension(x) mime-type(a/%s))",
                "error-page(error-code(404) location(/%s))",
                "error-page(location(/%s))",
                "session-config(session-timeout(%s))",
                "session-config(cookie-config(name(N%s)))",
                "login-config(auth-method(BASIC) realm-name(%s))",
                "jsp-config(taglib(taglib-uri(u) taglib-location(/%s.tld)))",
                "locale-encoding-mapping-list(locale-encoding-mapping(locale(de) encoding(ISO-8859-%s)))",
                "env-entry(env-entry-name(n) env-entry-type(java.lang.String) env-entry-value(%s))",
                "resource-ref(res-ref-name(r) res-type(x.T%s))"
            })
    void fragmentsMustAgreeUnlessWebXmlDecides(String element) throws Exception {
        String one = element.formatted(1);
        String two = element.formatted(2);
        assertThatThrownBy(() -> merged("", one, two))
                .hasMessageStartingWith("WEB-INF/lib/1.jar!/META-INF/web-fragment.xml line 1: <")
                .hasMessageContaining("conflicts with that of WEB-INF/lib/0.jar!/META-INF/web-fragment.xml line 1");
        assertThat(merged("", one, one)).isEqualTo(merged("", one)).isNotEqualTo(merged(""));
        assertThat(merged(element.formatted(3), one, two)).isEqualTo(merged(element.formatted(3)));
    }

    @Test
    void aServletGetsEachPartFromWhereItIsGiven() throws Exception {
        ServletDefinition servlet = merged(
                        "servlet(servlet-name(a) init-param(param-name(p) param-value(main)))",
                        "servlet(servlet-name(a) servlet-class(x.A) init-param(param-name(p) param-value(lost)))",
                        "servlet(servlet-name(a) load-on-startup(4) init-param(param-name(q) param-value(added)))")
                .descriptor()
                .servlets()
                .get(0);
        assertThat(servlet)
                .extracting("className", "loadOnStartup", "initParams", "origin")
                .containsExactly("x.A", 4, Map.of("p", "main", "q", "added"), "web.xml:1");
    }

    @Test
    void mappingsAddUpUnlessWebXmlHasItsOwn() throws Exception {
        String fragment = """
                servlet(servlet-name(a) servlet-class(x.A)) servlet-mapping(servlet-name(a) url-pattern(/a%1$s))
                servlet(servlet-name(b) servlet-class(x.B)) servlet-mapping(servlet-name(b) url-pattern(/b%1$s))
                filter(filter-name(f) filter-class(x.F)) filter-mapping(filter-name(f) url-pattern(/f%1$s))
                filter(filter-name(g) filter-class(x.G)) filter-mapping(filter-name(g) url-pattern(/g%1$s))""";
        ParsedDescriptor parsed = merged(
                "servlet-mapping(servlet-name(a) url-pattern(/b2)) filter-mapping(filter-name(g) url-pattern(/main))",
                fragment.formatted(1),
                fragment.formatted(2));
        assertThat(parsed.descriptor().servletMappings())
                .extracting(ServletMapping::servletName, ServletMapping::urlPattern, ServletMapping::origin)
                .containsExactly(
                        tuple("a", "/b2", "web.xml:1"),
                        tuple("b", "/b1", "WEB-INF/lib/0.jar!/META-INF/web-fragment.xml:2"));
        assertThat(parsed.descriptor().filterMappings())
                .flatExtracting(FilterMapping::urlPatterns)
                .containsExactly("/main", "/f1", "/f2");
        assertThat(parsed.warnings()).singleElement().asString().contains("web.xml maps it to the servlet 'a'");
    }

    @Test
    void twoFragmentsCannotShareAPattern() {
        String fragment =
                "servlet(servlet-name(%1$s) servlet-class(x.A)) servlet-mapping(servlet-name(%1$s) url-pattern(/x))";
        assertThatThrownBy(() -> merged("", fragment.formatted("a"), fragment.formatted("b")))
                .hasMessageContaining("'/x' is already mapped to the servlet 'a' in WEB-INF/lib/0.jar");
    }

    @Test
    void listsAddUpInTheOrderOfTheFragments() throws Exception {
        String lists = """
                listener(listener-class(x.Same)) listener(listener-class(x.%1$s)) welcome-file-list(welcome-file(%1$s))
                security-constraint(web-resource-collection(url-pattern(/%1$s)) auth-constraint())
                env-entry(env-entry-name(n) injection-target(injection-target-class(x.A) injection-target-name(%1$s)))
                pre-destroy(lifecycle-callback-class(x.%1$s) lifecycle-callback-method(end))""";
        ParsedDescriptor parsed = merged(
                lists.formatted("main"),
                "name(A) ordering(after(name(B)))" + lists.formatted("a"),
                "name(B)" + lists.formatted("b"));
        WebDescriptor app = parsed.descriptor();
        assertThat(parsed.warnings()).isEmpty();
        assertThat(app.listeners())
                .extracting(ListenerDefinition::className)
                .containsExactly("x.Same", "x.main", "x.b", "x.a");
        assertThat(app.welcomeFiles()).containsExactly("main", "b", "a");
        assertThat(app.security().constraints()).flatExtracting("urlPatterns").containsExactly("/main", "/b", "/a");
        assertThat(app.injection().targets()).extracting("member").containsExactly("main", "b", "a");
        assertThat(app.injection().preDestroy()).containsOnlyKeys("x.main");
        assertThat(app.pluggability().orderedLibs()).containsExactly("1.jar", "0.jar");
    }

    @Test
    void anAppIsDistributableIfAllThatCountsIs() throws Exception {
        assertThat(merged("distributable()", "distributable()").descriptor().distributable())
                .isTrue();
        assertThat(merged("distributable()", "name(A)").descriptor().distributable())
                .isFalse();
        assertThat(merged("", "distributable()").descriptor().distributable()).isFalse();
        assertThat(merged("distributable() absolute-ordering(name(B))", "name(A)")
                        .descriptor()
                        .distributable())
                .isTrue();
    }

    @Test
    void aBrokenFragmentRefusesTheAppUnlessNoneCounts() throws Exception {
        assertThatThrownBy(() -> merged("", "\n<filter>"))
                .hasMessageStartingWith("WEB-INF/lib/0.jar!/META-INF/web-fragment.xml line 2: ");
        assertThat(merged("absolute-ordering()", "<filter>")
                        .descriptor()
                        .pluggability()
                        .orderedLibs())
                .isEmpty();
        assertThatThrownBy(() -> merged("", "name(A)", "name(A)")).hasMessageContaining("<absolute-ordering>");
    }

    @Test
    void tomcatsOwnDescriptorGivesDefaults() throws Exception {
        Files.createDirectories(folder.resolve("WEB-INF"));
        Files.write(
                folder.resolve(AppFiles.TOMCAT_DESCRIPTOR),
                xml(
                        "web-app",
                        "context-param(param-name(p) param-value(lost)) context-param(param-name(q) param-value(2))"));
        assertThat(merged("", "context-param(param-name(p) param-value(1))")
                        .descriptor()
                        .contextParams())
                .isEqualTo(Map.of("p", "1", "q", "2"));
    }

    @Test
    void aStoredScanIsUsedAgainOnItsLevel() throws Exception {
        ParsedDescriptor webXml = merged("", "name(A)");
        Path jar = folder.resolve("WEB-INF/lib/0.jar");
        AppFiles app = new AppFiles(folder, folder, List.of(jar), List.of(), List.of());
        Path file = folder.resolve("scan");
        AppScan first = ScanCache.get(file, app, webXml, ApiLevel.SERVLET_3);
        assertThat(first.jars()).containsExactly(new AppScan.Jar("WEB-INF/lib/0.jar", false, true, false));
        Files.delete(jar);
        assertThat(ScanCache.get(file, app, webXml, ApiLevel.SERVLET_3)).isEqualTo(first);
        assertThat(ScanCache.get(file, app, webXml, ApiLevel.SERVLET_2_4).jars())
                .isEmpty();
    }

    private ParsedDescriptor merged(String main, String... fragments) throws IOException, DescriptorException {
        List<Path> jars = new ArrayList<>();
        for (String fragment : fragments) {
            Path jar = Files.createDirectories(folder.resolve("WEB-INF/lib")).resolve(jars.size() + ".jar");
            try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
                out.putNextEntry(new ZipEntry("META-INF/web-fragment.xml"));
                out.write(xml("web-fragment", fragment));
            }
            jars.add(jar);
        }
        DescriptorReader reader = new DescriptorReader(ApiLevel.SERVLET_3);
        DescriptorFile webXml = reader.parseWebXml(xml("web-app", main));
        ParsedDescriptor alone = reader.describe(webXml);
        AppFiles app = new AppFiles(folder, folder, jars, List.of(), List.of());
        try (ClassIndex index = new ClassIndex(app)) {
            return EffectiveDescriptor.of(reader, webXml, alone, app, AppScanner.scan(index, alone, reader.level()))
                    .requireDeployable();
        }
    }

    private static byte[] xml(String root, String elements) {
        String text = elements;
        while (text.contains("(")) {
            text = INNERMOST.matcher(text).replaceAll("<$1>$2</$1>");
        }
        return "<%1$s version='4.0'>%2$s</%1$s>".formatted(root, text).getBytes(UTF_8);
    }
}
