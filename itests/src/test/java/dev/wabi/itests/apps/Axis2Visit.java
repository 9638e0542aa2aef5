package dev.wabi.itests.apps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;

/** Web services from archives in WEB-INF, and a JSP console that keeps its login in the session. */
final class Axis2Visit {
    private static final String ANSWER = "version is 1.6.2";

    private Axis2Visit() {}

    static void run(Wabi wabi) {
        Visitor user = wabi.visitor();
        assertThat(user.get("/axis2/").ok()).contains("Axis 2 - Home");
        assertThat(user.get("/axis2/services/Version?wsdl").ok()).contains("getVersion");
        assertThat(user.get("/axis2/services/Version/getVersion").ok()).contains(ANSWER);
        assertThat(soap(user, "Version").ok()).contains(ANSWER);

        Reply fault = soap(user, "Absent");
        assertThat(fault.status()).isEqualTo(500);
        assertThat(fault.body()).contains("faultstring");

        String modules = "/axis2/axis2-admin/listModules";
        assertThat(user.get(modules).ok()).contains("LoginForm");
        user.post("/axis2/axis2-admin/login", "userName=admin&password=axis2").ok();
        assertThat(user.get(modules).ok()).contains("addressing").doesNotContain("LoginForm");
        user.get("/axis2/axis2-admin/logout").ok();
        assertThat(user.get(modules).ok()).contains("LoginForm");
    }

    private static Reply soap(Visitor user, String service) {
        String envelope = "<Envelope xmlns='http://schemas.xmlsoap.org/soap/envelope/'><Body/></Envelope>";
        return user.send(
                "POST",
                "/axis2/services/" + service,
                envelope.getBytes(UTF_8),
                "Content-Type",
                "text/xml",
                "SOAPAction",
                "urn:getVersion");
    }
}
