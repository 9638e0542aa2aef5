package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import org.junit.jupiter.api.Test;

/** The filters of Tomcat's that an app may declare. */
class TomcatFiltersIT {
    private static final Wabi WABI = Wabi.shared();

    /** Mapped to a lone star, as Tomcat's manual does it. The parameters are NAME=VALUE. */
    private static String filter(String name, String... parameters) {
        StringBuilder xml = new StringBuilder(
                "<filter><filter-name>%s</filter-name><filter-class>org.apache.catalina.filters.%1$s</filter-class>"
                        .formatted(name));
        for (String parameter : parameters) {
            xml.append("<init-param><param-name>%s</param-name><param-value>%s</param-value></init-param>"
                    .formatted((Object[]) parameter.split("=")));
        }
        return xml + "</filter><filter-mapping><filter-name>" + name
                + "</filter-name><url-pattern>*</url-pattern></filter-mapping>";
    }

    @Test
    void theySetHeadersAndTheEncodingAndLogTheRequest() {
        Archive app = Archive.war()
                .declare(filter("RequestDumperFilter"))
                .declare(filter("HttpHeaderSecurityFilter", "antiClickJackingOption=sameorigin", "hstsMaxAgeSeconds=9"))
                .declare(filter("SetCharacterEncodingFilter", "encoding=UTF-8"))
                .file("index.jsp", "<%= request.getParameter(\"a\").length() %>");
        WABI.deploy("/tomcat-filters", app);

        Reply reply = WABI.visitor().post("/tomcat-filters/index.jsp?q", "a=%C3%BC");

        assertThat(reply.ok()).isEqualTo("1");
        assertThat(reply.header("X-Frame-Options")).isEqualTo("SAMEORIGIN");
        assertThat(reply.header("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(reply.header("Strict-Transport-Security")).isNull();
        WABI.awaitOutput("POST /tomcat-filters/index.jsp?q from 127.0.0.1");
        assertThat(WABI.exec("web:check '" + app.toFile() + "'").output()).contains("0 errors");
    }

    @Test
    void aMisspeltProtectionRefusesTheApp() {
        Archive app = Archive.war().declare(filter("HttpHeaderSecurityFilter", "hstsMaxAge=9"));

        assertThat(WABI.tryDeploy("/tomcat-filter-typo", app).output()).contains("no parameter hstsMaxAge");
    }
}
