package dev.wabi.deployer.descriptor;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.fuzz.Corpus;
import java.nio.charset.Charset;

/**
 * web.xml, and the XML parser that it shares with context.xml. Only a DescriptorException may be thrown. Jazzer itself
 * reports any attempt to open a connection.
 */
public final class WebXmlFuzzer {
    private static final String WEB_XML = """
        <web-app version="2.4"><distributable/>
        <context-param><param-name>a</param-name><param-value>b</param-value></context-param>
        <filter><filter-name>f</filter-name><filter-class>F</filter-class></filter>
        <filter-mapping><filter-name>f</filter-name><url-pattern>*.do</url-pattern>
        <dispatcher>ERROR</dispatcher></filter-mapping><listener><listener-class>L</listener-class></listener>
        <servlet><servlet-name>s</servlet-name><jsp-file>/s.jsp</jsp-file><load-on-startup>1</load-on-startup>
        <security-role-ref><role-name>a</role-name><role-link>r</role-link></security-role-ref></servlet>
        <servlet-mapping><servlet-name>s</servlet-name><url-pattern>/s%20/*</url-pattern></servlet-mapping>
        <session-config><session-timeout>5</session-timeout></session-config>
        <mime-mapping><extension>a</extension><mime-type>a/b</mime-type></mime-mapping>
        <welcome-file-list><welcome-file>i.html</welcome-file></welcome-file-list>
        <error-page><error-code>404</error-code><location>/e</location></error-page>
        <jsp-config><taglib><taglib-uri>u</taglib-uri><taglib-location>t.tld</taglib-location></taglib>
        <jsp-property-group><url-pattern>*.jsp</url-pattern><el-ignored>true</el-ignored></jsp-property-group>
        </jsp-config><security-constraint><web-resource-collection><url-pattern>/p/*</url-pattern>
        <http-method>GET</http-method></web-resource-collection>
        <auth-constraint><role-name>r</role-name></auth-constraint><user-data-constraint>
        <transport-guarantee>CONFIDENTIAL</transport-guarantee></user-data-constraint></security-constraint>
        <login-config><auth-method>FORM</auth-method><form-login-config><form-login-page>/l</form-login-page>
        <form-error-page>/e</form-error-page></form-login-config></login-config>
        <security-role><role-name>r</role-name></security-role>
        <env-entry><env-entry-name>n</env-entry-name><env-entry-type>java.lang.Integer</env-entry-type>
        <env-entry-value>1</env-entry-value></env-entry>
        <resource-ref><res-ref-name>jdbc/a</res-ref-name><res-type>T</res-type></resource-ref>
        <locale-encoding-mapping-list><locale-encoding-mapping><locale>ja_JP</locale><encoding>UTF-8</encoding>
        </locale-encoding-mapping></locale-encoding-mapping-list></web-app>
        """;

    private WebXmlFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                WEB_XML,
                "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE web-app [<!ENTITY e 'x'>]><web-app><display-name>&e;</display-name></web-app>");
        Corpus.add(WEB_XML.getBytes(Charset.forName("UTF-16")));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            DescriptorReader reader = new DescriptorReader(ApiLevel.SERVLET_3, 1 << 16, 32);
            reader.describe(reader.parseWebXml(input))
                    .findings()
                    .forEach(finding -> check(
                            finding.line() <= input.length + 1
                                    && !finding.text().isBlank(),
                            "a finding has a place and a text"));
        } catch (DescriptorException malformed) {
            check(!malformed.finding().text().isBlank(), "a refusal has a reason");
        }
    }
}
