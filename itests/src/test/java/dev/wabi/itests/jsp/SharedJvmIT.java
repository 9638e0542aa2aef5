package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What one app sets for the whole JVM does not reach the pages of another. */
@ParameterizedClass
@EnumSource(JasperLine.class)
class SharedJvmIT {
    private final JasperLine line;

    SharedJvmIT(JasperLine line) {
        this.line = line;
    }

    @Test
    void pagesDocumentsAndValidatorsStillWork() {
        String core = "<%@ taglib prefix='c' uri='http://java.sun.com/jsp/jstl/core' %>";
        Archive pages = Archive.war()
                .lib(Artifacts.get("jstl-1.2.jar"))
                .webXml("""
                        <jsp-config><jsp-property-group><url-pattern>/latin.jsp</url-pattern>
                        <page-encoding>ISO-8859-1</page-encoding></jsp-property-group></jsp-config>""")
                .file("plain.jsp", "<%= \"1\".concat(\"\") %><% out.println(); %>${1 + 1}")
                .file("quotes.jsp", "<jsp:forward page=\"<%= \"plain.jsp\" %>\"/>")
                .file("parser.jsp", """
                        <%= javax.xml.parsers.DocumentBuilderFactory.newInstance().newDocumentBuilder()
                                .parse(new java.io.ByteArrayInputStream("<root/>".getBytes())).getDocumentElement().getTagName()
                        %> <%= javax.xml.stream.XMLInputFactory.newFactory().createXMLStreamReader(new java.io.StringReader("<a/>")).next() %>""")
                .file("latin.jsp", "<%@ page pageEncoding='iso-8859-1' %>latin")
                .file("jstl.jsp", core + "<c:if test='${true}'>valid</c:if>")
                .file("invalid.jsp", core + "<c:choose/>")
                .file("document.jspx", """
                        <p xmlns:jsp="http://java.sun.com/JSP/Page" xmlns:c="http://java.sun.com/jsp/jstl/core"\
                        ><jsp:output omit-xml-declaration="yes"/><c:out value="${6 * 7}"/></p>""");
        try (Wabi wabi = line.launch()
                .javaOptions(
                        "-Dorg.apache.jasper.compiler.Parser.STRICT_QUOTE_ESCAPING=false",
                        "-Dorg.apache.jasper.Constants.JSP_PACKAGE_NAME=pages")
                .deploy("selfish.war", Archive.war().servlet(SetsDefaults.class, "/"))
                .deploy("pages.war", pages)
                .start()) {
            wabi.get("/selfish/").ok();

            assertThat(wabi.get("/pages/plain.jsp").ok()).isEqualTo("1" + System.lineSeparator() + "2");
            assertThat(wabi.get("/pages/quotes.jsp").ok()).endsWith("2");
            assertThat(wabi.get("/pages/latin.jsp").ok()).isEqualTo("latin");
            assertThat(wabi.get("/pages/jstl.jsp").ok()).isEqualTo("valid");
            assertThat(wabi.get("/pages/document.jspx").ok()).isEqualTo("<p>42</p>");
            assertThat(wabi.get("/pages/invalid.jsp").status()).isEqualTo(500);
            assertThat(wabi.get("/pages/parser.jsp").ok()).isEqualTo("root 1");
            wabi.awaitOutput("/pages lacks the class selfish.xml.parsers.DocumentBuilderFactoryImpl");
            wabi.awaitOutput("Illegal \"choose\" without child \"when\" tag");
            wabi.awaitOutput("JSP_PACKAGE_NAME=pages is ignored");
            wabi.awaitOutput("set jsp.option.org.apache.jasper.compiler.Parser.STRICT_QUOTE_ESCAPING for that app");
        }
    }

    public static class SetsDefaults extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            for (String factory : List.of(
                    "xml.parsers.DocumentBuilderFactory",
                    "xml.parsers.SAXParserFactory",
                    "xml.transform.TransformerFactory",
                    "xml.stream.XMLInputFactory",
                    "el.ExpressionFactory")) {
                System.setProperty("javax." + factory, "selfish." + factory + "Impl");
            }
            System.setProperty("org.apache.jasper.compiler.Parser.STRICT_QUOTE_ESCAPING", "true");
            System.setProperty("org.apache.el.ExpressionBuilder.CACHE_SIZE", "many");
            System.setProperty("line.separator", "|");
            Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
            TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Kiritimati"));
        }
    }
}
