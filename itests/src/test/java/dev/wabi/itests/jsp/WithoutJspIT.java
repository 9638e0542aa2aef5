package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import org.junit.jupiter.api.Test;

class WithoutJspIT {
    private static final String OWN_JASPER =
            "<servlet><servlet-name>pages</servlet-name><servlet-class>org.apache.jasper.servlet.JspServlet</servlet-class></servlet>"
                    + "<servlet-mapping><servlet-name>pages</servlet-name><url-pattern>*.jsp</url-pattern></servlet-mapping>";

    @Test
    void pagesAnswer503AndFilesAreStillServed() {
        try (Wabi wabi = Wabi.launch()
                .deploy("plain.war", app())
                .deploy("own.war", app().declare(OWN_JASPER))
                .start()) {
            wabi.console("stop " + wabi.bundleId("dev.wabi.jsp"));
            for (String path : List.of("/plain", "/own")) {
                wabi.awaitStatus(path + "/a.txt", 200);
                Reply page = wabi.get(path + "/a.jsp");
                assertThat(page.status()).isEqualTo(503);
                assertThat(page.body()).contains("JSP is not available");
            }
        }
    }

    private static Archive app() {
        return Archive.war().file("a.txt", "a").file("a.jsp", "<%= 1 %>");
    }
}
