package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The JSP language and how requests reach pages, in one packed app. */
class PagesIT {
    private static final Wabi WABI = Wabi.shared();
    private static final String SECRET = "<%-- secret --%>";

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/pages",
                Archive.war()
                        .webXml("""
                                <servlet><servlet-name>named</servlet-name><jsp-file>/WEB-INF/named.jsp</jsp-file>
                                  <init-param><param-name>who</param-name><param-value>Ada</param-value></init-param>
                                  <load-on-startup>1</load-on-startup></servlet>
                                <servlet-mapping><servlet-name>named</servlet-name><url-pattern>/named/*</url-pattern></servlet-mapping>
                                <servlet-mapping><servlet-name>default</servlet-name><url-pattern>/static/*</url-pattern></servlet-mapping>
                                <error-page><exception-type>java.lang.Throwable</exception-type><location>/oops.jsp</location></error-page>
                                <jsp-config>
                                  <jsp-property-group><url-pattern>*.page</url-pattern><page-encoding>UTF-8</page-encoding>
                                    <include-prelude>/WEB-INF/top.jspf</include-prelude><include-coda>/WEB-INF/end.jspf</include-coda>
                                  </jsp-property-group>
                                  <jsp-property-group><url-pattern>/plain/*</url-pattern><el-ignored>true</el-ignored></jsp-property-group>
                                </jsp-config>""")
                        .file("index.jsp", SECRET + "home ${1 + 1} ${param.name}")
                        .file("static/hidden.jsp", SECRET)
                        .file("folder.jsp/index.html", "folder")
                        .file("java.jsp", "<%= java.util.stream.Stream.of(1, 2).map(n -> n * 2).count() %>")
                        .file("WEB-INF/named.jsp", """
                                <%! public void jspInit() { getServletContext().setAttribute("early", "yes"); } %>\
                                <%= config.getInitParameter("who") %> <%= request.getPathInfo() %>""")
                        .file("early.jsp", "${early}")
                        .file("WEB-INF/top.jspf", "(")
                        .file("WEB-INF/end.jspf", ")")
                        .file("group.page", SECRET + "Größe")
                        .file(
                                "plain/index.jsp",
                                "${raw} <%= request.getServletPath() %> <jsp:include page='part.txt'/>")
                        .file("plain/part.txt", SECRET + "<%= 3 %>")
                        .file("document.jspx", """
                                <p xmlns:jsp="http://java.sun.com/JSP/Page"><jsp:output omit-xml-declaration="yes"/>${6 * 7}</p>""")
                        .file("WEB-INF/tags/count.tag", """
                                <%@ taglib prefix="t" tagdir="/WEB-INF/tags" %><%@ attribute name="n" type="java.lang.Long" %>\
                                ${n}<% if (n > 1) { %><t:count n="${n - 1}"/><% } %>""")
                        .file("tags.jsp", "<%@ taglib prefix='t' tagdir='/WEB-INF/tags' %><t:count n='3'/>")
                        .file("dir/outer.jsp", """
                                <jsp:include page="inner.jsp"><jsp:param name="p" value="v"/></jsp:include>\
                                <jsp:include page="/note.txt"/>""")
                        .file("dir/inner.jsp", "inner ${param.p} ")
                        .file("note.txt", "note")
                        .file("dir/leaving.jsp", "dropped<jsp:include page='away.jsp'/>")
                        .file("dir/away.jsp", "<jsp:forward page='/index.jsp?name=forwarded'/>")
                        .file("lacking.jsp", "<jsp:include page='absent.jsp'/>")
                        .file(
                                "failing.jsp",
                                "<%@ page errorPage='oops.jsp' %>dropped<%= 1 / Integer.parseInt(\"0\") %>")
                        .file(
                                "oops.jsp",
                                "<%@ page isErrorPage='true' %><% exception.printStackTrace(new java.io.PrintWriter(out)); %>")
                        .file("broken.jsp", "fine\n\n<% int secret = nothing; %>")
                        .file("newer.jsp", "<%= application.getContextPath() %>")
                        .file("unclosed.jsp", "fine\n<jsp:useBean secret>")
                        .file("away.jsp", "<% if (true) throw new UnavailableException(\"later\", 600); %>")
                        .file("quiet.jsp", "<% application.setAttribute(\"early\", \"ran\"); %>"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /?name=Ada      | home 2 Ada
            /java.jsp       | 2
            /named/x        | Ada /x
            /group.page     | (Größe)
            /plain/         | ${raw} /plain/index.jsp 3
            /document.jspx  | <p>42</p>
            /tags.jsp       | 321
            /dir/outer.jsp  | inner v note
            /dir/leaving.jsp| home 2 forwarded
            """)
    void runs(String target, String body) {
        assertThat(WABI.get("/pages" + target).ok()).isEqualTo(body);
    }

    @Test
    void aJspFileServletStartsWithTheAppAndPrecompilingRunsNothing() {
        assertThat(WABI.get("/pages/quiet.jsp?jsp_precompile").ok()).isEmpty();
        assertThat(WABI.get("/pages/early.jsp").ok()).isEqualTo("yes");
    }

    @Test
    void aPagesOwnErrorPageGetsItsException() {
        Reply reply = WABI.get("/pages/failing.jsp");

        assertThat(reply.status()).isEqualTo(500);
        assertThat(reply.body()).startsWith("java.lang.ArithmeticException");
    }

    @Test
    void aMissingPageIs404AndFailsAnInclude() {
        assertThat(WABI.get("/pages/absent.jsp").status()).isEqualTo(404);
        assertThat(WABI.get("/pages/folder.jsp").status()).isEqualTo(404);
        assertThat(WABI.get("/pages/lacking.jsp").body()).contains("/absent.jsp does not exist");
    }

    @ParameterizedTest
    @CsvSource({
        "broken.jsp, line: 3 in the jsp file: /broken.jsp",
        "unclosed.jsp, '/unclosed.jsp(2,'",
        "newer.jsp, The page needs --servlet-api 2.5"
    })
    void aCompileErrorIsLoggedWithItsLineAndEvenAnErrorPageGetsNoSource(String page, String logged) {
        Reply reply = WABI.get("/pages/" + page);

        assertThat(reply.status()).isEqualTo(500);
        assertThat(reply.body()).contains("cannot be compiled").doesNotContain("secret");
        WABI.awaitOutput(logged);
    }

    @Test
    void anUnavailablePageLeavesTheOthersInService() {
        Reply reply = WABI.get("/pages/away.jsp");

        assertThat(reply.status()).isEqualTo(503);
        assertThat(reply.header("Retry-After")).isEqualTo("600");
        assertThat(WABI.get("/pages/").ok()).startsWith("home");
    }

    @Test
    void aClientReachesAPageOnlyWithGetHeadAndPost() {
        assertThat(WABI.visitor().post("/pages/index.jsp", "name=posted").ok()).isEqualTo("home 2 posted");
        assertThat(WABI.visitor().send("PEEK", "/pages/index.jsp", null).status())
                .isEqualTo(405);
        assertThat(WABI.visitor().send("OPTIONS", "/pages/index.jsp", null).header("Allow"))
                .contains("POST");
    }

    @Test
    void noSpellingOfAPathSendsTheSource() {
        List<String> endings = List.of(
                "", "/", "/.", "//", "/x/..", ";", ";a.txt", "/;a", "%00", "%00.txt", "%20", ".", "%2e", "%2f", "%5c",
                "\\", "::$DATA", "?", "%3f", "%23", "%3b", "%0a");
        for (String page : List.of(
                "index.jsp",
                "index.JSP",
                "index.js%70",
                "index%2ejsp",
                "./index.jsp",
                "static/hidden.jsp",
                "static/../index.jsp",
                "static/index.jsp",
                "group.page",
                "plain/part.txt",
                "/plain//part.txt")) {
            for (String ending : endings) {
                try (RawClient client = WABI.connect()) {
                    assertThat(client.get("/pages/" + page + ending).body())
                            .as(page + ending)
                            .doesNotContain("secret");
                }
            }
        }
    }

    @Test
    void aDescriptorBefore24LeavesExpressionsAsTextAndMayDeclareJaspersServlet() {
        WABI.deploy("/pages23", Archive.war().file("WEB-INF/web.xml", """
                                <!DOCTYPE web-app PUBLIC "-//Sun Microsystems, Inc.//DTD Web Application 2.3//EN" "absent.dtd">
                                <web-app><servlet><servlet-name>own</servlet-name>
                                  <servlet-class>org.apache.jasper.servlet.JspServlet</servlet-class>
                                  <init-param><param-name>trimSpaces</param-name><param-value>true</param-value></init-param></servlet>
                                <servlet-mapping><servlet-name>own</servlet-name><url-pattern>*.htm</url-pattern></servlet-mapping></web-app>""").file("a.htm", "${raw}<%= 1 %>\n<%= 2 %>"));

        assertThat(WABI.get("/pages23/a.htm").ok()).isEqualTo("${raw}12");
    }
}
