package dev.wabi.itests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import org.junit.jupiter.api.Test;

/** The parts of session-config that came with Servlet 3.0, on the default level. */
class SessionConfigIT {
    private static final Wabi SERVER = Wabi.shared();

    @Test
    void theSessionCookieIsAsWebXmlSaysBeneathContextXml() {
        SERVER.deploy(
                "/cookie-config",
                Archive.war()
                        .file("index.jsp", "<%= response.encodeURL(\"next\") %>")
                        .file("META-INF/context.xml", "<Context sessionCookieName='OUTER'/>")
                        .webXml(
                                "<session-config><cookie-config><name>INNER</name><path>/</path><secure>true</secure>"
                                        + "<max-age>60</max-age></cookie-config><tracking-mode>COOKIE</tracking-mode></session-config>"));

        Reply reply = SERVER.get("/cookie-config/");

        assertThat(reply.ok()).isEqualTo("next");
        assertThat(reply.header("Set-Cookie"))
                .startsWith("OUTER=")
                .contains("Secure", "Max-Age=60")
                .containsPattern("Path=/(;|$)");
    }
}
