package dev.wabi.itests.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.util.regex.Pattern;

/** Single sign-on with Spring Web Flow, JSP views under WEB-INF, URL rewriting and translations. */
final class CasVisit {
    private CasVisit() {}

    static void run(Wabi wabi) {
        String form = wabi.get("/cas/login").ok();
        String action = extract("action=\"([^\"]+)", form);
        assertThat(action).contains(";jsessionid=");
        Reply welcome = wabi.visitor()
                .post(
                        action,
                        "username=ada&password=ada&_eventId=submit&lt="
                                + extract("name=\"lt\" value=\"([^\"]+)", form));
        assertThat(welcome.ok()).contains("Log In Successful");

        // The cookie is marked Secure, so a client that speaks plain HTTP has to return it by hand.
        String grant = extract("(CASTGC=[^;]+)", String.join("\n", welcome.headers("Set-Cookie")));
        String service = "?service=" + wabi.url("/shop");
        String ticket = extract(
                "ticket=(.+)", wabi.get("/cas/login" + service, "Cookie", grant).header("Location"));
        String validation = "/cas/serviceValidate" + service + "&ticket=" + ticket;
        assertThat(wabi.get(validation).ok()).contains("<cas:user>ada<");
        assertThat(wabi.get(validation).ok()).contains("INVALID_TICKET");

        assertThat(wabi.get("/cas/login", "Accept-Language", "en;q=0.1, fr").ok())
                .contains("de passe");
        assertThat(wabi.get("/cas/services/manage.html").status()).isEqualTo(302);
    }

    private static String extract(String pattern, String text) {
        assertThat(text).containsPattern(pattern);
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
