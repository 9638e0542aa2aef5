package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Wabi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Properties of objects whose class a page cannot name. */
@ParameterizedClass
@EnumSource(JasperLine.class)
class BeanPropertiesIT {
    private final Wabi wabi;

    BeanPropertiesIT(JasperLine line) {
        wabi = line.shared();
    }

    @Test
    void areReachedThroughAnExportedSupertype() {
        wabi.deploy(
                "/jdk-beans", Archive.war().lib(Artifacts.get("jstl-1.2.jar")).file("index.jsp", """
                <%@ page import="java.util.*" trimDirectiveWhitespaces="true" %>
                <%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %>
                <%@ taglib prefix="fn" uri="http://java.sun.com/jsp/jstl/functions" %>
                <%! public interface Named { default String getName() { return "default"; } } %>
                <% request.setAttribute("zone", TimeZone.getTimeZone("Europe/Paris")); %>
                <jsp:useBean id="zone" type="java.util.TimeZone" scope="request"/>
                <% request.setAttribute("zones", Map.of("paris", zone));
                   request.setAttribute("charset", java.nio.charset.StandardCharsets.UTF_8);
                   request.setAttribute("path", java.nio.file.Path.of("/a/b"));
                   request.setAttribute("named", new Named() {}); %>
                el=${zone.rawOffset};
                <c:forEach var="entry" items="${zones}">map=${entry.key},${entry.value.rawOffset},${zones.paris.ID};</c:forEach>
                function=${fn:length(zones)},${fn:substring(zone.rawOffset, 0, 2)};
                others=${charset.registered},${path.fileName},${path.fileSystem.separator},${named.name};
                <jsp:setProperty name="zone" property="rawOffset" value="5"/>
                action=<jsp:getProperty name="zone" property="rawOffset"/>;
                old=<%= pageContext.getExpressionEvaluator()
                        .evaluate("${zone.rawOffset}", String.class, pageContext.getVariableResolver(), null) %>;
                method=<%= JspFactory.getDefaultFactory().getJspApplicationContext(application).getExpressionFactory()
                        .createMethodExpression(pageContext.getELContext(), "${zone.getRawOffset}", int.class, new Class[0])
                        .invoke(pageContext.getELContext(), null) %>"""));

        assertThat(wabi.get("/jdk-beans/").ok().replace("\n", "").split(";", -1))
                .containsExactly(
                        "el=3600000",
                        "map=paris,3600000,Europe/Paris",
                        "function=1,36",
                        "others=true,b,/,default",
                        "action=5",
                        "old=5",
                        "method=5");
    }
}
