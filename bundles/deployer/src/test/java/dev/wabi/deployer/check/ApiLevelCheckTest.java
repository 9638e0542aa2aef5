package dev.wabi.deployer.check;

import static dev.wabi.deployer.check.Classes.HTTP_SERVLET;
import static dev.wabi.deployer.check.Classes.OBJECT;
import static dev.wabi.deployer.check.Classes.anInterface;
import static dev.wabi.deployer.check.Classes.type;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.app.ApiLevel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/** The judgement that a check shares with a deploy. */
class ApiLevelCheckTest {
    private static final String ANNOTATIONS = "javax/servlet/annotation/";
    private static final String FILTER = "javax/servlet/Filter";
    private static final String SERVICES = "META-INF/services/javax.servlet.ServletContainerInitializer";
    private static final String FRAGMENT = "META-INF/web-fragment.xml";
    private static final String ON_START = "contextInitialized(Ljavax/servlet/ServletContextEvent;)V";
    private static final String CONTEXT_PATH = "javax/servlet/ServletContext.getContextPath()Ljava/lang/String;";
    private static final String DEFAULT_MAPPING =
            "<servlet-mapping><servlet-name>default</servlet-name><url-pattern>/a</url-pattern></servlet-mapping>";
    private static final String UNGUARDED = "error: It would be served unguarded";

    @TempDir
    Path folder;

    private final Map<String, byte[]> war = new TreeMap<>(Map.of("index.html", new byte[1]));
    private final Map<String, byte[]> jar = new TreeMap<>();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "version=\"2.3\"|true",
                "version=\"2.4\"|true",
                "version=\"3.0\" metadata-complete=\"false\"|true",
                "version=\"3.0\" metadata-complete=\"TRUE\"|true",
                "version=\"3.0\" metadata-complete=\" true \"|true",
                "version=\"3.0\" metadata-complete=\"true\"|false",
                "version=\"2.4\" metadata-complete=\"true\"|false"
            })
    void anAnnotatedFilterCountsWhereItDoesOnTomcat(String attributes, boolean refused) throws IOException {
        own(guard());
        war.put("WEB-INF/web.xml", ("<web-app " + attributes + "/>").getBytes(UTF_8));

        assertThat(check().contains(UNGUARDED)).isEqualTo(refused);
    }

    @Test
    void aRefusalNamesTheGuardAndTheWayOut() throws IOException {
        library(guard());

        assertThat(check())
                .contains(UNGUARDED, "@WebFilter on shop.Guard", "serveUnguarded=true")
                .endsWith(ApiLevel.SERVLET_3.advice());
    }

    @ParameterizedTest
    @CsvSource({"/admin/*,REQUEST,false", "/*,REQUEST,false", "/other/*,REQUEST,true", "/admin/*,FORWARD,true"})
    void anAnnotatedFilterThatWebXmlMapsAlikeIsNoReason(String pattern, String dispatcher, boolean refused)
            throws IOException {
        own(guard());
        webXml("<filter><filter-name>g</filter-name><filter-class>shop.Guard</filter-class></filter>"
                + "<filter-mapping><filter-name>g</filter-name><url-pattern>%s</url-pattern><dispatcher>%s</dispatcher></filter-mapping>"
                        .formatted(pattern, dispatcher));

        assertThat(check().contains(UNGUARDED)).isEqualTo(refused);
    }

    @Test
    void servletSecurityCountsOnceAServletInheritsIt() throws IOException {
        library(type("lib/Base", HTTP_SERVLET).annotated(ANNOTATIONS + "ServletSecurity"));
        own(type("shop/Cart", "lib/Base"));
        assertThat(check()).contains(" 0 errors");

        webXml("<servlet><servlet-name>c</servlet-name><servlet-class>shop.Cart</servlet-class></servlet>");
        assertThat(check()).contains(UNGUARDED, "@ServletSecurity on shop.Cart");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<security-constraint/>",
                "<filter-mapping><filter-name>f</filter-name></filter-mapping>",
                "<unclosed>"
            })
    void aFragmentThatMayGuardIsRefused(String elements) throws IOException {
        jar.put(FRAGMENT, ("<web-fragment>" + elements + "</web-fragment>").getBytes(UTF_8));

        assertThat(check()).contains(UNGUARDED, "the web fragment of WEB-INF/lib/a.jar");
    }

    @ParameterizedTest
    @CsvSource({"<name>other</name>,false", "<name>guards</name>,true", "<others/>,true"})
    void anAbsoluteOrderingLeavesJarsOut(String ordering, boolean refused) throws IOException {
        jar.put(FRAGMENT, "<web-fragment><name>guards</name></web-fragment>".getBytes(UTF_8));
        library(guard());
        webXml("<absolute-ordering>" + ordering + "</absolute-ordering>");

        assertThat(check().contains(UNGUARDED)).isEqualTo(refused);
    }

    @Test
    void tomcatsOwnDescriptorIsNamed() throws IOException {
        war.put("WEB-INF/tomcat-web.xml", "<web-app><mime-mapping/></web-app>".getBytes(UTF_8));
        assertThat(check()).contains("ignores WEB-INF/tomcat-web.xml", "<mime-mapping>", " 0 errors");

        war.put("WEB-INF/tomcat-web.xml", "<web-app><security-constraint/></web-app>".getBytes(UTF_8));
        assertThat(check()).contains(UNGUARDED, "tomcat-web.xml");
    }

    @Test
    void anInitializerIsAReasonOnceTheAppUsesIt() throws IOException {
        war.put(
                "WEB-INF/web.xml",
                ("<web-app metadata-complete='true'>" + DEFAULT_MAPPING + "</web-app>").getBytes(UTF_8));
        initializerFor("org/frame/Startup");
        library(anInterface("org/frame/Startup").method("onStartup(Ljavax/servlet/ServletContext;)V"));
        library(type("org/frame/Builtin", OBJECT, "org/frame/Startup"));
        assertThat(check())
                .contains("ignores the initializer org.frame.Init of WEB-INF/lib/a.jar", " 0 errors")
                .endsWith(ApiLevel.SERVLET_2_4.advice());

        library(type("com/shop/Module", "org/frame/Builtin"));
        own(type("shop/Start", "org/frame/Builtin"));
        assertThat(check()).contains(UNGUARDED, "org.frame.Init, which starts shop.Start, com.shop.Module.");
    }

    @Test
    void anInitializerThatOnlyCollectsClassesIsAReasonIfItsLibraryAddsFilters() throws IOException {
        webXml(DEFAULT_MAPPING);
        initializerFor("org/frame/Path");
        own(type("shop/Resource", OBJECT).annotated("org/frame/Path"));
        assertThat(check()).contains("which starts shop.Resource", " 0 errors");

        library(type("org/frame/Setup", OBJECT).method("run()V", "javax/servlet/ServletContext.addFilter()V"));
        assertThat(check()).contains(UNGUARDED);
    }

    @Test
    void whatIsHarmlessIsNamedUnlessItIsAllThereIs() throws IOException {
        own(type("shop/Cart", HTTP_SERVLET).annotated(ANNOTATIONS + "WebServlet", "/cart"));
        own(type("shop/Start", OBJECT).annotated(ANNOTATIONS + "WebListener"));
        own(type("shop/Chat", OBJECT).annotated("javax/websocket/server/ServerEndpoint"));
        jar.put("META-INF/resources/a.js", new byte[1]);
        assertThat(check())
                .contains(
                        "@WebServlet on shop.Cart",
                        "@WebListener on shop.Start",
                        "WebSocket",
                        "META-INF/resources",
                        " 0 errors")
                .endsWith(ApiLevel.SERVLET_3.advice());

        war.remove("index.html");
        assertThat(check()).contains("error: It has nothing to serve");
    }

    @Test
    void anAppForJakartaIsToldSo() throws IOException {
        own(type("shop/Guard", OBJECT, "jakarta/servlet/Filter"));

        assertThat(check())
                .contains("error: The app is written for jakarta.servlet", "shop.Guard is a jakarta.servlet.Filter")
                .endsWith(ApiLevel.JAKARTA.advice());
    }

    @Test
    void aJakartaFilterInALibraryCountsUnlessTheAppIsOneForJavax() throws IOException {
        library(type("lib/Guard", OBJECT, "jakarta/servlet/Filter")
                .annotated("jakarta/servlet/annotation/WebFilter", "/*"));
        assertThat(check()).contains("error: The app is written for jakarta.servlet");

        own(type("shop/Cart", HTTP_SERVLET));
        assertThat(check()).contains(" 0 errors");
    }

    @Test
    void callsInALibraryCountWhereTheStartReachesThemUnprepared() throws IOException {
        webXml("<listener><listener-class>lib.Start</listener-class></listener>");
        library(type("lib/Start", OBJECT, "javax/servlet/ServletContextListener")
                .method(ON_START, "lib/Paths.root()V"));

        library(type("lib/Paths", OBJECT).method("root()V", CONTEXT_PATH));
        assertThat(check())
                .contains("error: Its start uses", "lib.Paths line 42")
                .endsWith(ApiLevel.SERVLET_2_5.advice());

        library(type("lib/Paths", OBJECT)
                .method("root()V", "javax/servlet/ServletContext.getMinorVersion()I", CONTEXT_PATH));
        assertThat(check()).contains(" 0 errors").endsWith(ApiLevel.SERVLET_2_4.advice());

        library(type("lib/Paths", OBJECT).methodCatching("root()V", "java/lang/NoSuchMethodError", CONTEXT_PATH));
        assertThat(check()).contains(" 0 errors");

        library(type("lib/Paths", OBJECT).method("root()V").method("unused()V", CONTEXT_PATH));
        assertThat(check()).contains(" 0 errors");
    }

    @Test
    void onServlet4WebSocketIsNamedAndRefusesOnlyAnAppThatHasNothingElse() throws IOException {
        library(type("org/frame/Socket", "javax/websocket/Endpoint"));
        assertThat(check(ApiLevel.SERVLET_3)).contains("0 errors, 0 warnings");
        own(type("shop/Chat", OBJECT).annotated("javax/websocket/server/ServerEndpoint", "/chat"));
        own(type("shop/Feed", "org/frame/Socket"));
        assertThat(check(ApiLevel.SERVLET_3))
                .contains("warning: Wabi ignores the WebSocket endpoints shop.Chat, shop.Feed", "0 errors");
        war.remove("index.html");
        assertThat(check(ApiLevel.SERVLET_3)).contains("error: It has nothing to serve but the WebSocket endpoints");
    }

    @Test
    void onServlet4OnlyTheAppsOwnUseOfJakartaRefusesIt() throws IOException {
        String annotation = "jakarta/servlet/annotation/WebFilter";
        library(type("org/frame/Guard", OBJECT, "jakarta/servlet/Filter").annotated(annotation, "/*"));
        assertThat(check(ApiLevel.SERVLET_3))
                .contains("warning: Wabi ignores jakarta.servlet's annotations on org.frame.Guard", "0 errors");
        own(type("shop/Guard", OBJECT, "jakarta/servlet/Filter").annotated(annotation, "/*"));
        assertThat(check(ApiLevel.SERVLET_3)).contains("error: The app is written for jakarta.servlet");
        own(type("shop/Old", Classes.HTTP_SERVLET));
        assertThat(check(ApiLevel.SERVLET_3)).contains(UNGUARDED, "@WebFilter on shop.Guard");
    }

    @ParameterizedTest
    @CsvSource({
        "3.0, http://java.sun.com/xml/ns/javaee",
        "3.1, http://xmlns.jcp.org/xml/ns/javaee",
        "4.0, http://xmlns.jcp.org/xml/ns/javaee"
    })
    void newerDescriptorsAreCheckedAgainstTheirSchemas(String version, String namespace) throws IOException {
        String xml = "<web-app version='%s' xmlns='%s'>%s</web-app>";
        war.put(
                "WEB-INF/web.xml",
                xml.formatted(version, namespace, "<absolute-ordering/>").getBytes(UTF_8));
        assertThat(check(ApiLevel.SERVLET_3)).contains("0 errors, 0 warnings");
        war.put(
                "WEB-INF/web.xml",
                xml.formatted(version, namespace, "<ordering/>").getBytes(UTF_8));
        assertThat(check(ApiLevel.SERVLET_3)).contains("against the " + version + " schema");
    }

    private static Classes guard() {
        return type("shop/Guard", OBJECT, FILTER).annotated(ANNOTATIONS + "WebFilter", "/admin/*");
    }

    private void initializerFor(String handledType) {
        jar.put(SERVICES, "# comment\r\n org.frame.Init # another\r\n".getBytes(UTF_8));
        library(type("org/frame/Init", OBJECT)
                .annotated(ANNOTATIONS + "HandlesTypes", Type.getObjectType(handledType)));
    }

    private void webXml(String elements) {
        war.put("WEB-INF/web.xml", ("<web-app version='3.0'>" + elements + "</web-app>").getBytes(UTF_8));
    }

    private void own(Classes type) {
        war.put("WEB-INF/classes/" + new ClassReader(type.bytes()).getClassName() + ".class", type.bytes());
    }

    private void library(Classes type) {
        jar.put(new ClassReader(type.bytes()).getClassName() + ".class", type.bytes());
    }

    private String check() throws IOException {
        return check(ApiLevel.SERVLET_2_4);
    }

    private String check(ApiLevel level) throws IOException {
        war.put("WEB-INF/lib/a.jar", Classes.zip(jar));
        Path file = Files.write(folder.resolve("a.war"), Classes.zip(war));
        Report report = AppCheck.of(file.toString(), level, null);
        return String.join("\n", report.lines()) + "\n" + report.summary();
    }
}
