package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.echo;
import static dev.wabi.itests.servlet.Fixtures.seen;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** SRV.13, on a running server. */
class DescriptorIT {
    private final Wabi wabi = Wabi.shared();

    @Test
    void foreignElementsAreTolerated() {
        String foreign =
                "<v:servlet xmlns:v=\"urn:vendor\"><v:servlet-name>none</v:servlet-name></v:servlet><deployment-extension namespace=\"urn:vendor\"/>";
        wabi.deploy("/foreign", Fixtures.war().declare(foreign + echo("own", "/own")));
        assertThat(seen(wabi.get("/foreign/own"))).containsEntry("servlet", "own");
    }

    /** The elements of the specification's example of security, in the order that the schema allows and the DTD did not. */
    @Test
    void aDescriptorLikeTheSpecificationsExampleIsValidAndEnforced() {
        String resources = tag(
                "web-resource-collection",
                tag("web-resource-name", "sales")
                        + tag("url-pattern", "/sales/*")
                        + tag("http-method", "GET")
                        + tag("http-method", "POST"));
        String link = tag("security-role-ref", tag("role-name", "MGR") + tag("role-link", "manager"));
        Archive app = Fixtures.war()
                .declare(tag("security-role", tag("role-name", "manager"))
                        + Fixtures.servlet("catalog", Echo.class, link, "/catalog/*"))
                .declare(tag(
                        "security-constraint",
                        resources
                                + tag("auth-constraint", tag("role-name", "manager"))
                                + tag("user-data-constraint", tag("transport-guarantee", "CONFIDENTIAL"))));

        wabi.console("web:check '" + app.toFile() + "'");
        wabi.deploy("/specimen", app);

        assertThat(seen(wabi.get("/specimen/catalog/a"))).containsEntry("servlet", "catalog");
        assertThat(wabi.get("/specimen/sales/a").status()).isEqualTo(403);
    }

    @Test
    void theComplianceTableNamesTestsThatExist() throws IOException {
        List<Path> sources;
        try (Stream<Path> files = Files.walk(Project.ROOT.resolve("itests/src/test/java"))) {
            sources = files.toList();
        }
        List<MatchResult> named = Pattern.compile("`(\\w+)#(\\w+)`")
                .matcher(Files.readString(Project.ROOT.resolve("docs/compliance.md")))
                .results()
                .toList();
        assertThat(named)
                .isNotEmpty()
                .allSatisfy(test -> assertThat(sources)
                        .filteredOn(file -> file.endsWith(test.group(1) + ".java"))
                        .as(test.group())
                        .anySatisfy(file -> assertThat(file).content(UTF_8).contains("void " + test.group(2) + "(")));
    }
}
