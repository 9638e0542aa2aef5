package dev.wabi.itests.security;

import static dev.wabi.itests.security.Fixtures.basic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.security.Realm;
import dev.wabi.api.security.User;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.Principal;
import java.util.Map;
import java.util.Set;
import javax.security.auth.Subject;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.CallbackHandler;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.FailedLoginException;
import javax.security.auth.login.LoginException;
import javax.security.auth.spi.LoginModule;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;

class RealmIT {
    private static final Wabi WABI = Fixtures.server();

    @Component(property = Realm.NAME + "=mirror")
    public static class Mirror implements Realm {
        @Override
        public User checkPassword(String user, String password) {
            return password.contentEquals(new StringBuilder(user).reverse()) ? new User(user, Set.of("staff")) : null;
        }
    }

    public static class StaffModule implements LoginModule {
        public record UserName(String getName) implements Principal {}

        public record StaffRole(String getName) implements Principal {}

        private Subject subject;
        private CallbackHandler handler;

        @Override
        public void initialize(Subject subject, CallbackHandler handler, Map<String, ?> state, Map<String, ?> options) {
            this.subject = subject;
            this.handler = handler;
        }

        @Override
        public boolean login() throws LoginException {
            NameCallback name = new NameCallback("name");
            PasswordCallback password = new PasswordCallback("password", false);
            try {
                handler.handle(new Callback[] {name, password});
            } catch (IOException | UnsupportedCallbackException failure) {
                throw new LoginException(failure.toString());
            }
            if (!new String(password.getPassword()).equals("jaas")) {
                throw new FailedLoginException();
            }
            return subject.getPrincipals().add(new UserName(name.getName()));
        }

        @Override
        public boolean commit() {
            return subject.getPrincipals().add(new StaffRole("staff"));
        }

        @Override
        public boolean abort() {
            return true;
        }

        @Override
        public boolean logout() {
            return true;
        }
    }

    @Test
    void aBundlesRealmServesTheAppThatChoosesItForAsLongAsItRuns() {
        WABI.write("etc/apps/mirror.properties", "realm = mirror");
        WABI.deploy("/mirror", Fixtures.app(Fixtures.login("BASIC")));
        assertThat(WABI.get("/mirror/staff/x.do", basic("eva", "ave")).status()).isEqualTo(503);
        WABI.awaitOutput("there is no realm named mirror");

        long bundle = WABI.installAndStart(Archive.bundle("test.mirror").classes(Mirror.class));
        assertThat(WABI.get("/mirror/staff/x.do", basic("eva", "ave")).ok()).isEqualTo("eva eva BASIC");
        assertThat(WABI.get("/mirror/staff/x.do", basic("alice", "secret")).status())
                .isEqualTo(401);

        WABI.console("uninstall " + bundle);
        assertThat(WABI.get("/mirror/staff/x.do", basic("eva", "ave")).status()).isEqualTo(503);
    }

    @Test
    void theJaasRealmFindsItsModuleInTheAppOrInABundle() {
        String choice =
                "<context-param><param-name>wabi.realm</param-name><param-value>jaas</param-value></context-param>";
        WABI.deploy("/jaas", Fixtures.app(Fixtures.login("BASIC") + choice).classes(StaffModule.class));
        WABI.deploy("/jaas2", Fixtures.app(Fixtures.login("BASIC") + choice));
        WABI.write("etc/jaas.conf", "wabi {\n  broken");
        assertThat(WABI.get("/jaas/staff/x.do", basic("admin", "jaas")).status())
                .isEqualTo(503);
        WABI.awaitOutput("jaas.conf: Configuration Error");

        String configuration = "wabi {\r\n  " + StaffModule.class.getName() + " required;\r\n};\r\n";
        Project.write(WABI.base().resolve("etc/jaas.conf"), configuration.getBytes(StandardCharsets.UTF_16));
        assertThat(WABI.get("/jaas/staff/x.do", basic("admin", "jaas")).ok())
                .as("a name is no role")
                .isEqualTo("admin admin BASIC");
        assertThat(WABI.get("/jaas/staff/x.do", basic("admin", "wrong")).status())
                .isEqualTo(401);

        assertThat(WABI.get("/jaas2/staff/x.do", basic("admin", "jaas")).status())
                .isEqualTo(503);
        WABI.installAndStart(Archive.bundle("test.module")
                .classes(StaffModule.class)
                .header("-exportcontents", StaffModule.class.getPackageName()));
        WABI.get("/jaas2/staff/x.do", basic("admin", "jaas")).ok();
    }
}
