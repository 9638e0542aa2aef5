package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.List;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The JSP language and how requests reach pages, in one packed app. */
@ParameterizedClass
@EnumSource(JasperLine.class)
class PagesIT {
    private static final String SECRET = "<%-- secret --%>";
    private static final String DESCRIPTOR = """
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
            </jsp-config>""";

    private final JasperLine line;
    private final Wabi wabi;

    PagesIT(JasperLine line) {
        this.line = line;
        wabi = line.shared();
    }

    public static class Forwarder extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            request.getRequestDispatcher("/index.jsp").forward(request, response);
        }
    }

    @BeforeParameterizedClassInvocation
    static void deploy(JasperLine line) {
        Wabi wabi = line.shared();
        wabi.deploy(
                "/pages",
                Archive.war()
                        .webXml(DESCRIPTOR)
                        .servlet(Forwarder.class, "/forwarder")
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
                        .file("lenient.jsp", "<%@ page import='java.util.*'session='false' %>${param.class}${1}")
                        .file("download.jsp", "\n<% response.getOutputStream().print(\"bytes\"); %>\n")
                        .file(
                                "streamed.jsp",
                                "\n<% request.getRequestDispatcher(\"note.txt\").include(request, response); %>")
                        .file("flushed.jsp", "text<% response.getOutputStream().print(\"bytes \"); out.flush(); %>")
                        .file("method.jsp", "${param.size()}")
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
            /lenient.jsp    | 1
            /download.jsp   | bytes
            /streamed.jsp   | note
            /flushed.jsp    | bytes text
            /tags.jsp       | 321
            /dir/outer.jsp  | inner v note
            /dir/leaving.jsp| home 2 forwarded
            """)
    void runs(String target, String body) {
        assertThat(wabi.get("/pages" + target).ok()).isEqualTo(body);
    }

    @Test
    void aJspFileServletStartsWithTheAppAndPrecompilingRunsNothing() {
        assertThat(wabi.get("/pages/quiet.jsp?jsp_precompile").ok()).isEmpty();
        assertThat(wabi.get("/pages/early.jsp").ok()).isEqualTo("yes");
    }

    @Test
    void aPagesOwnErrorPageGetsItsException() {
        Reply reply = wabi.get("/pages/failing.jsp");

        assertThat(reply.status()).isEqualTo(500);
        assertThat(reply.body()).startsWith("java.lang.ArithmeticException");
    }

    @Test
    void aMissingPageIs404AndFailsAnInclude() {
        assertThat(wabi.get("/pages/absent.jsp").status()).isEqualTo(404);
        assertThat(wabi.get("/pages/folder.jsp").status()).isEqualTo(404);
        assertThat(wabi.get("/pages/lacking.jsp").body()).contains("/absent.jsp does not exist");
    }

    @Test
    void aCompileErrorIsLoggedWithItsLineAndEvenAnErrorPageGetsNoSource() {
        assertFails(
                "broken.jsp",
                line == JasperLine.JASPER_6 ? "3 in the jsp file: /broken.jsp" : "[3] in the jsp file: [/broken.jsp]");
        assertFails("unclosed.jsp", line.at("/unclosed.jsp", 2));
        if (line == JasperLine.JASPER_6) {
            assertFails("newer.jsp", "The page needs --servlet-api 2.5");
            assertFails("method.jsp", "needs --servlet-api 4.0");
        }
    }

    private void assertFails(String page, String logged) {
        Reply reply = wabi.get("/pages/" + page);

        assertThat(reply.status()).isEqualTo(500);
        assertThat(reply.body()).contains("cannot be compiled").doesNotContain("secret");
        wabi.awaitOutput(logged);
    }

    @Test
    void anUnavailablePageLeavesTheOthersInService() {
        Reply reply = wabi.get("/pages/away.jsp");

        assertThat(reply.status()).isEqualTo(503);
        assertThat(reply.header("Retry-After")).isEqualTo("600");
        assertThat(wabi.get("/pages/").ok()).startsWith("home");
    }

    @Test
    void aClientReachesAPageOnlyWithGetHeadAndPost() {
        assertThat(wabi.visitor().post("/pages/index.jsp", "name=posted").ok()).isEqualTo("home 2 posted");
        assertThat(wabi.visitor().send("PEEK", "/pages/index.jsp", null).status())
                .isEqualTo(405);
        assertThat(wabi.visitor().send("OPTIONS", "/pages/index.jsp", null).header("Allow"))
                .contains("POST");
        assertThat(wabi.visitor().send("PEEK", "/pages/forwarder", null).ok()).startsWith("home");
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
                try (RawClient client = wabi.connect()) {
                    assertThat(client.get("/pages/" + page + ending).body())
                            .as(page + ending)
                            .doesNotContain("secret");
                }
            }
        }
    }

    @Test
    void aDescriptorBefore24LeavesExpressionsAsTextAndMayDeclareJaspersServlet() {
        wabi.deploy("/pages23", Archive.war().file("WEB-INF/web.xml", """
                                <!DOCTYPE web-app PUBLIC "-//Sun Microsystems, Inc.//DTD Web Application 2.3//EN" "absent.dtd">
                                <web-app><servlet><servlet-name>own</servlet-name>
                                  <servlet-class>org.apache.jasper.servlet.JspServlet</servlet-class>
                                  <init-param><param-name>trimSpaces</param-name><param-value>true</param-value></init-param></servlet>
                                <servlet-mapping><servlet-name>own</servlet-name><url-pattern>*.htm</url-pattern></servlet-mapping></web-app>""").file("a.htm", "${raw}<%= 1 %>\n<%= 2 %>"));

        assertThat(wabi.get("/pages23/a.htm").ok()).isEqualTo("${raw}12");
    }
}
