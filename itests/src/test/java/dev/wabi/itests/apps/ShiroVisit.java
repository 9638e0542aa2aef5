package dev.wabi.itests.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;

/** A filter that wraps every request and keeps its own sessions, with JSTL and Shiro's tags. */
final class ShiroVisit {
    private ShiroVisit() {}

    static void run(Wabi wabi) {
        Visitor user = wabi.visitor();
        assertThat(user.get("/shiro/").ok()).contains("Hi Guest");
        assertThat(user.get("/shiro/account/").header("Location")).contains("/shiro/login.jsp");
        assertThat(user.post("/shiro/login.jsp", "username=guest&password=guess")
                        .ok())
                .contains("Please Log in");

        assertThat(user.post("/shiro/login.jsp", "username=guest&password=guest")
                        .header("Location"))
                .endsWith("/shiro/account/");
        assertThat(user.get("/shiro/account/").ok()).contains("logged in");
        assertThat(user.get("/shiro/").ok()).contains("Hi guest");

        assertThat(user.post("/shiro/logout", "").status()).isEqualTo(302);
        assertThat(user.get("/shiro/account/").status()).isEqualTo(302);
    }
}
