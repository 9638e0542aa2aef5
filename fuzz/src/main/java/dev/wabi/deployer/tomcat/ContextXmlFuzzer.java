package dev.wabi.deployer.tomcat;

import static dev.wabi.fuzz.Invariants.check;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.config.AppSettings;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.fuzz.Corpus;
import java.util.List;

/**
 * Tomcat's context.xml. Nothing may be thrown, and each error names the file.
 */
public final class ContextXmlFuzzer {
    private static final String CONTEXT_XML = """
        <Context path="/a" sessionCookieName="${a:-b}" crossContext="true">
        <Parameter name="a" value="b" override="false"/><Environment name="e" type="java.lang.Integer" value="1"/>
        <Resource name="jdbc/a" type="javax.sql.DataSource" driverClassName="D" url="jdbc:a" maxTotal="4"/>
        <ResourceLink name="l" global="g"/><Realm className="R"/><CookieProcessor sameSiteCookies="lax"/>
        <Valve className="org.apache.catalina.valves.RemoteCIDRValve" allow="127.0.0.0/8" denyStatus="404"/>
        <Resources allowLinking="true"><PreResources webAppMount="/"/></Resources></Context>
        """;

    private ContextXmlFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(CONTEXT_XML);
    }

    public static void fuzzerTestOneInput(byte[] input) throws DescriptorException {
        ContextXml context = ContextXml.translate(
                List.of(new ContextFile("context.xml", input)),
                new DescriptorReader(ApiLevel.SERVLET_2_4)
                        .read("<web-app/>".getBytes(UTF_8))
                        .descriptor(),
                AppSettings.NONE,
                "/app");
        context.findings().errors().forEach(error -> check(error.startsWith("context.xml"), "an error names the file"));
    }
}
