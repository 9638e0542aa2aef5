package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What JSP 2.3 and EL 3.0 add on Servlet 4.0. */
class Jsp23IT {
    private static final Wabi WABI = Wabi.sharedServlet4();
    private static final String CONFIG = """
            <% javax.servlet.descriptor.JspConfigDescriptor jsp = application.getJspConfigDescriptor();
               if (jsp == null) { out.print("none"); return; }
               jsp.getTaglibs().clear();
               request.setAttribute("taglib", jsp.getTaglibs().iterator().next());
               request.setAttribute("group", jsp.getJspPropertyGroups().iterator().next());
            %>${taglib.taglibURI} ${taglib.taglibLocation} ${group.urlPatterns} ${group.buffer} ${group.isXml == null}""";

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/jsp23",
                Archive.war()
                        .file("WEB-INF/web.xml", """
                                <web-app xmlns="http://xmlns.jcp.org/xml/ns/javaee" version="4.0">
                                <servlet><servlet-name>early</servlet-name><jsp-file>/WEB-INF/early.jsp</jsp-file>
                                  <load-on-startup>1</load-on-startup></servlet>
                                <servlet><servlet-name>jsp</servlet-name><servlet-class>org.apache.jasper.servlet.JspServlet</servlet-class>
                                  <init-param><param-name>quoteAttributeEL</param-name><param-value>false</param-value></init-param></servlet>
                                <jsp-config>
                                  <taglib><taglib-uri>short</taglib-uri><taglib-location>/WEB-INF/a.tld</taglib-location></taglib>
                                  <jsp-property-group><url-pattern>/group/*</url-pattern>
                                    <default-content-type>text/csv</default-content-type><buffer>3kb</buffer>
                                    <error-on-undeclared-namespace>true</error-on-undeclared-namespace></jsp-property-group>
                                </jsp-config></web-app>""")
                        .file("WEB-INF/early.jsp", """
                                <%@ page import="javax.el.*" %><%! public void jspInit() {
                                  JspFactory.getDefaultFactory().getJspApplicationContext(getServletContext()).addELResolver(
                                      new BeanNameELResolver(new BeanNameResolver() {
                                        public boolean isNameResolved(String name) { return name.equals("added"); }
                                        public Object getBean(String name) { return "early"; } })); } %>""")
                        .file("resolver.jsp", "${added}")
                        .file("method.jsp", "${'abc'.substring(1) += pageContext.servletContext.majorVersion}")
                        .file("lambda.jsp", "${[1, 2, 3].stream().map(n -> n * n).sum()} ${n = 2; n + 1}")
                        .file(
                                "static.jsp",
                                "<%@ page import='java.time.DayOfWeek' %>${DayOfWeek.MONDAY} ${Math.max(1, 2)}")
                        .file(
                                "version.jsp",
                                "<%= JspFactory.getDefaultFactory().getEngineInfo().getSpecificationVersion() %>")
                        .file("factory.jsp", """
                                <%= javax.el.ExpressionFactory.newInstance().coerceToType(null, Integer.class)
                                %> <%= new javax.el.ELProcessor().eval("6 * 7") %>""")
                        .file("juli.jsp", "<%= org.apache.juli.logging.LogFactory.getLog(\"page\").isErrorEnabled() %>")
                        .file("catalina.jsp", "<%@ page import='org.apache.catalina.TomcatPrincipal' %>")
                        .file("quotes.jsp", "<jsp:include page=\"${\"resolver.jsp\"}\"/>")
                        .file("config.jsp", CONFIG)
                        .file("group/buffer.jsp", "<%= out.getBufferSize() %>")
                        .file("group/undeclared.jsp", "<c:out value='a'/>"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            resolver.jsp | early
            quotes.jsp   | early
            juli.jsp     | true
            method.jsp   | bc4
            lambda.jsp   | 14 3
            static.jsp   | MONDAY 2
            version.jsp  | 2.3
            factory.jsp  | null 42
            config.jsp   | short /WEB-INF/a.tld [/group/*] 3kb true
            """)
    void runs(String page, String body) {
        assertThat(WABI.get("/jsp23/" + page).ok()).isEqualTo(body);
    }

    @Test
    void aPropertyGroupSetsTheTypeAndTheBufferAndRefusesUndeclaredPrefixes() {
        Reply reply = WABI.get("/jsp23/group/buffer.jsp");

        assertThat(reply.ok()).isEqualTo("3072");
        assertThat(reply.header("Content-Type")).startsWith("text/csv");
        assertThat(WABI.get("/jsp23/group/undeclared.jsp").status()).isEqualTo(500);
    }

    @Test
    void aPageThatUsesTomcatsOwnClassesIsToldSo() {
        assertThat(WABI.get("/jsp23/catalina.jsp").status()).isEqualTo(500);
        WABI.awaitOutput("The page uses a class of Tomcat's own");
    }

    @Test
    void anAppsOwnApisImplementationAndInitializerLeaveItsPagesAlone() {
        String services = "WEB-INF/classes/META-INF/services/";
        WABI.deploy(
                "/own-el",
                Archive.war()
                        .lib(Artifacts.jarOf(javax.servlet.jsp.JspPage.class))
                        .file("WEB-INF/classes/javax/el/ELContext.class", "not a class, so it must not be loaded")
                        .file(services + "javax.el.ExpressionFactory", "absent.Factory")
                        .file(
                                services + "javax.servlet.ServletContainerInitializer",
                                "org.apache.jasper.servlet.JasperInitializer")
                        .file("config.jsp", CONFIG)
                        .file("index.jsp", "${[1, 2].stream().count()}"));

        assertThat(WABI.get("/own-el/").ok()).isEqualTo("2");
        assertThat(WABI.get("/own-el/config.jsp").ok()).isEqualTo("none");
    }

    @Test
    void aPageThatWasCompiledOnOneLevelIsCompiledAgainOnAnother() {
        Launch launch = Wabi.launch()
                .deploy("shop.war", Archive.war().file("index.jsp", "${1}<%= getClass().getInterfaces().length %>"));
        try (Wabi wabi = launch.start()) {
            String onJasper6 = wabi.get("/shop/").ok();
            launch.file("etc/wabi.properties", "servletApi=4.0");
            wabi.restart();

            // Only the classes of Jasper 9 have JspSourceImports beside JspSourceDependent.
            assertThat(onJasper6 + " " + wabi.get("/shop/").ok()).isEqualTo("11 12");
        }
    }
}
