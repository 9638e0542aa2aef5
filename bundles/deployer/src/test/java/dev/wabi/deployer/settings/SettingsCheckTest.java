package dev.wabi.deployer.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.config.AppSettings;
import dev.wabi.deployer.support.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsCheckTest {
    private final List<String> warnings = new ArrayList<>();

    @Test
    void caseCountsOnlyAfterAPrefix() throws Failure {
        assertThat(operator(Map.of("Realm", "jaas", "ENV.Mail/Host", "x", "STOPFIRST", "True"))
                        .values())
                .isEqualTo(Map.of("realm", "jaas", "env.Mail/Host", "x", "stopFirst", "true"));
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "relam,realm",
        "wabi.realm,realm",
        "security.realm,realm",
        "realm.name,realm",
        "realmName,realm",
        "plugins_required,plugins.required",
        "plugins.mandatory,plugins.required",
        "secureCookie,cookieSecure",
        "sessionCookieSecure,cookieSecure",
        "allow,addresses.allow",
        "address.denied,addresses.deny",
        "addresses.allow.pattern,addresses.allowPattern"
    })
    void aNearMissOfARestrictionFails(String typed, String meant) {
        assertThatThrownBy(() -> operator(Map.of(typed, "x")))
                .hasMessageContainingAll("etc/apps/shop.properties: " + typed, "did you mean " + meant + "?");
    }

    @Test
    void noSingleSlipInARestrictionPassesInSilence() {
        Random random = new Random(12);
        for (SettingKey key :
                SettingKey.ALL.stream().filter(SettingKey::restricts).toList()) {
            for (int round = 0; round < 60; round++) {
                StringBuilder typed = new StringBuilder(key.name());
                int at = random.nextInt(typed.length() - 1);
                char letter = (char) ('a' + random.nextInt(26));
                switch (round % 4) {
                    case 0 -> typed.deleteCharAt(at);
                    case 1 -> typed.insert(at, letter);
                    case 2 -> typed.setCharAt(at, letter);
                    default -> typed.insert(at, typed.charAt(at + 1)).deleteCharAt(at + 2);
                }
                if (SettingKey.of(typed.toString()).isEmpty()) {
                    assertThatThrownBy(() -> operator(Map.of(typed.toString(), "true")), "%s", typed)
                            .hasMessageContaining("restricts access");
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "wokers,3,did you mean workers?",
        "params.realm,x,did you mean param.realm?",
        "cookieNmae,x,did you mean cookieName?",
        "colour,green,lists the keys",
        "stopFirst,yes,not true or false"
    })
    void anyOtherSlipIsAWarning(String key, String value, String warning) throws Failure {
        operator(Map.of(key, value));

        assertThat(warnings).singleElement().asString().contains(key, warning);
    }

    @ParameterizedTest
    @CsvSource({
        "realm,''",
        "realm,\"jaas\"",
        "realm,jaas # for now",
        "plugins.accept,no",
        "addresses.allow,''",
        "addresses.denyPattern,10.d+.d+.d+"
    })
    void aBadValueOfARestrictionFails(String key, String value) {
        assertThatThrownBy(() -> operator(Map.of(key, value))).hasMessageContainingAll(key, "restricts access");
    }

    @Test
    void aPatternThatHasKeptItsBackslashesPasses() throws Failure {
        assertThat(operator(Map.of("addresses.denyPattern", "10\\.\\d+.*")).values())
                .hasSize(1);
    }

    @Test
    void anUnreadableFileFails() {
        assertThatThrownBy(() -> operator(Map.of("wabi.unreadable", "shop.properties:2: bad")))
                .hasMessageEndingWith("shop.properties:2: bad");
    }

    @Test
    void anAppSetsOnlyWhatIsItsOwn() throws Failure {
        Map<String, String> parameters = Map.of("Wabi.REALM", " jaas\n", "wabi.workers", "999", "relam", "its own");

        assertThat(SettingsCheck.ofParameters(parameters, warnings).values()).isEqualTo(Map.of("realm", "jaas"));
        assertThat(warnings).singleElement().asString().contains("only the operator can set workers");
        assertThatThrownBy(() -> SettingsCheck.ofParameters(Map.of("wabi_realm", "jaas"), warnings))
                .hasMessageContaining("did you mean wabi.realm?");
        assertThatThrownBy(() -> SettingsCheck.ofParameters(Map.of("wabi.realm", "a", "wabi.Realm", "b"), warnings))
                .hasMessageContaining("a second time");
    }

    private AppSettings operator(Map<String, String> values) throws Failure {
        return SettingsCheck.ofOperator(new AppSettings(values), "/shop", warnings);
    }
}
