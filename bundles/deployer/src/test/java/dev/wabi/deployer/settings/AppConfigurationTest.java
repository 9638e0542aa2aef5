package dev.wabi.deployer.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.api.security.AddressRules;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.tomcat.ContextFile;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How context.xml comes out as a descriptor, settings, warnings and refusals. */
class AppConfigurationTest {
    private static final String ADDRESS = "<Valve className='org.apache.catalina.valves.RemoteAddrValve' ";
    private static final String CIDR = "<Valve className='org.apache.catalina.valves.RemoteCIDRValve' ";

    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> operator = new HashMap<>();

    @Test
    void attributesBecomeSettingsBeneathTheOperators() throws Failure {
        operator.put("crossContext", "false");
        AppSettings settings = merge("""
                <Context path="/shop" crossContext="true" useHttpOnly="false" cookies="false" sessionCookieName="SID"
                    sessionCookieDomain="example.org" sessionCookiePathUsesTrailingSlash="true">
                  <Resources allowLinking="TRUE"/> <CookieProcessor sameSiteCookies="Strict"/>
                  <WatchedResource>WEB-INF/web.xml</WatchedResource>
                </Context>""").settings();

        assertThat(settings.values())
                .isEqualTo(Map.of(
                        "crossContext", "false",
                        "cookieHttpOnly", "false",
                        "trackingModes", "URL",
                        "cookieName", "SID",
                        "cookieDomain", "example.org",
                        "cookiePath", "/shop/",
                        "allowLinking", "true",
                        "cookieSameSite", "strict"));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aParameterCannotSetWhatIsTheOperators() throws Failure {
        assertThat(inContext("<Parameter name='wabi.workers' value='999'/>")
                        .settings()
                        .values())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                ADDRESS + "allow='10\\.1\\..*' deny='10\\.1\\.2\\.3'/>~10.1.2.4~10.1.2.3",
                ADDRESS + "deny='10\\..*'/>~11.0.0.1~10.0.0.1",
                ADDRESS + "allow='10\\..*80' addConnectorPort='true'/>~10.0.0.1~11.0.0.80",
                ADDRESS + "allow='10\\..*|11\\..*'/>" + ADDRESS + "allow='.*\\.1'/>~11.0.0.1~10.0.0.2",
                CIDR + "allow='10.0.0.0/8;8080, 11.0.0.0/8;8443' addConnectorPort='true'/>~10.0.0.1~11.0.0.1",
                CIDR + "deny='10.0.0.1'/>" + CIDR + "deny='10.0.0.2'/>~10.0.0.3~10.0.0.1",
                CIDR + "allow='10.0.0.0/8'/>" + ADDRESS + "deny='.*\\.9'/>~10.0.0.1~10.0.0.9"
            })
    void valvesBecomeAddressRules(String valves, String admitted, String refused) throws Exception {
        AddressRules rules = new AddressRules(inContext(valves).settings());

        assertThat(rules.admits(InetAddress.getByName(admitted), 8080)).isTrue();
        assertThat(rules.admits(InetAddress.getByName(refused), 8080)).isFalse();
    }

    @Test
    void aValveWithoutRulesAdmitsNobodyUntilTheOperatorDoes() throws Exception {
        InetAddress client = InetAddress.getByName("10.0.0.1");

        assertThat(new AddressRules(inContext(ADDRESS + "allow=''/>").settings()).admits(client, 80))
                .isFalse();
        operator.put(AddressRules.ALLOW, "10.0.0.0/8");
        assertThat(new AddressRules(inContext(ADDRESS + "allow=''/>").settings()).admits(client, 80))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "<Context><Valve className='org.example.Sso'/></Context>~the Valve org.example.Sso",
                "<Context><Valve className='org.example.AccessLogValve'/></Context>~org.example.AccessLogValve",
                "<Context><Valve className='org.apache.catalina.valves.rewrite.RewriteValve'/></Context>~proxy",
                "<Context><Valve className='org.apache.catalina.authenticator.SSLAuthenticator'/></Context>~CLIENT-CERT",
                "<Context><Realm className='org.apache.catalina.realm.JNDIRealm'/></Context>~realm=jaas",
                "<Context><Listener className='org.example.AddsValves'/></Context>~org.example.AddsValves",
                "<Context><valve allow='x'/></Context>~<valve> is no element",
                "<Host><Context><Realm/></Context></Host>~the root element is <Host>",
                "<Context altDDName='/etc/other.xml'/>~altDDName",
                "<Context>" + CIDR + "alow='::1' deny='::2'/></Context>~no attribute alow",
                "<Context>" + CIDR + "allow='::1' usePeerAddress='true'/></Context>~usePeerAddress",
                "<Context><Valve className='org.apache.catalina.valves.RemoteIpValve'/>" + CIDR
                        + "allow='::1'/></Context>~http.trustedProxies"
            })
    void whatMayGuardTheAppRefusesItUnlessItsSettingsSayOtherwise(String xml, String named) throws Failure {
        assertThatThrownBy(() -> merge(xml))
                .hasMessageContainingAll("META-INF/context.xml line 1: ", named, "serveUnguarded=true");

        operator.put("serveUnguarded", "true");
        warnings.clear();
        merge(xml);
        assertThat(warnings).anyMatch(warning -> warning.contains(named) && warning.contains("It is served"));
    }

    @Test
    void theOperatorsRealmReplacesTomcats() throws Failure {
        operator.put("realm", "jaas");
        inContext("<Realm className='org.apache.catalina.realm.JAASRealm'/>");

        assertThat(warnings).singleElement().asString().contains("replaced by the setting realm=jaas");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "<Context><Valve></Context>~must be terminated",
                "<!DOCTYPE c [<!ENTITY e SYSTEM 'valves.xml'>]><Context>&e;</Context>~external entities are not read",
                "<Context>" + ADDRESS + "deny='10.('/></Context>~no regular expression",
                "<Context>" + CIDR + "deny='${no.such.range}'/></Context>~neither an address nor a range",
                "<Context>" + CIDR + "allow='::1'/>" + CIDR + "allow='::2'/></Context>~Join the two"
            })
    void aMalformedFileIsRefusedInAnyCase(String xml, String reason) {
        operator.put("serveUnguarded", "true");

        assertThatThrownBy(() -> merge(xml)).hasMessageContainingAll("META-INF/context.xml line 1: ", reason);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "<Context><Valve className='org.apache.catalina.valves.AccessLogValve' suffix='.txt'/></Context>~accessLog.",
                "<Context><Manager pathname=''/></Context>~sessions outlast restarts",
                "<Context><Resources><PostResources webAppMount='/up'/></Resources></Context>~mounts nothing at /up",
                "<Context><Resource name='q' type='javax.jms.Queue'/></Context>~no factory for a javax.jms.Queue",
                "<Context><Parameter name='p'/></Context>~has no value",
                "<Context path='/other'/>~other.war",
                "<Context reloadable='true'/>~deploy.reload",
                "<Context crosscontext='true'/>~did you mean crossContext?",
                "<beans><bean class='a.B'/></beans>~not <Context>",
                "` `~is empty"
            })
    void whatIsHarmlessIsNamedWithItsCounterpart(String xml, String advice) throws Failure {
        merge(xml);

        assertThat(warnings).singleElement().asString().contains("META-INF/context.xml", advice);
    }

    @Test
    void poolAttributesBecomeTheKeysOfADataSource() throws Failure {
        WebDescriptor descriptor = inContext("""
                <Resource name="jdbc/a" auth="Container" type="javax.sql.DataSource" url="jdbc:a:b" username="u"
                    password="hidden" maxTotal="-1" maxWaitMillis="1500" defaultTransactionIsolation="serializable"
                    connectionProperties="ssl=true;app=a=b" connectionInitSqls="set a;set b" testOnBorrow="true"/>
                """).descriptor();

        assertThat(descriptor.naming().definitions().get(0).properties())
                .isEqualTo(Map.of(
                        "url", "jdbc:a:b",
                        "user", "u",
                        "password", "hidden",
                        "maxConnections", "1000",
                        "minIdleConnections", "0",
                        "waitSeconds", "2",
                        "isolation", "SERIALIZABLE",
                        "property.ssl", "true",
                        "property.app", "a=b",
                        "initSql", "set a\nset b"));
        assertThat(descriptor.toString()).doesNotContain("hidden");
        assertThat(warnings).singleElement().asString().contains("ignores testOnBorrow;");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM"})
    void placeholdersAreFilledInHoweverTheFileIsSaved(String charset) throws Failure {
        String xml =
                "<Context>\r\n<Parameter name='p' value='é ${file.separator} ${no.such:-$1} ${no.such}'/></Context>\r\n";

        assertThat(merge(xml.getBytes(Charset.forName(charset))).descriptor().contextParams())
                .containsEntry("p", "é / $1 ${no.such}");
        assertThat(warnings).singleElement().asString().contains("line 2: ${no.such} in value stays");
    }

    private AppConfiguration inContext(String elements) throws Failure {
        return merge("<Context>" + elements + "</Context>");
    }

    private AppConfiguration merge(String xml) throws Failure {
        return merge(xml.getBytes(UTF_8));
    }

    private AppConfiguration merge(byte[] xml) throws Failure {
        List<ContextFile> files = List.of(new ContextFile(ContextFile.IN_APP, xml));
        return AppConfiguration.merge(WebDescriptor.EMPTY, files, new AppSettings(operator), "/shop", warnings);
    }
}
