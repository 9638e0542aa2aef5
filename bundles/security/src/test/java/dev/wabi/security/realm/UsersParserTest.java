package dev.wabi.security.realm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsersParserTest {
    private static final String ALICE =
            "password = " + PasswordHash.of("alice's", 1000).format();
    private static final String BOB =
            "password = " + PasswordHash.of("bob's", 1000).format();

    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "roles = x # , m|[x]|1",
                "roles = x, #m|[x]|1",
                "roles = x,#m, n|[x]|1",
                "roles = x ; was a, m|[x]|1",
                "roles = x // , m|[x]|1",
                "roles = x # since May|[x]|0",
                "roles = C#, x|[C#, x]|0",
                "roles = x~roles = y|[x, y]|0",
                "# [on leave]~roles = x|[x]|0",
                "roles = x~# [bob]~roles = m|[x]|1",
                "roles = x~~roles = m|[x]|1"
            })
    void aSlipGrantsNoRole(String lines, String roles, int warned) throws IOException {
        Account alice = parse("[alice]", lines.replace('~', '\n')).get("alice");

        assertThat(new TreeSet<>(alice.user().roles())).hasToString(roles);
        assertThat(warnings).hasSize(warned);
    }

    @Test
    void removingAUserPassesNoLinesToTheUserAbove() throws IOException {
        String text = "format = 1\n[alice]\n[carol]\nroles = x\n#[bob]\nroles = m\n" + BOB + "\n[dan]\nroles = y\n";

        Map<String, Account> rest = UsersParser.parse("users", UsersFormat.without(text, "carol"), warnings::add);

        assertThat(rest.get("alice").password()).isNull();
        assertThat(rest.get("alice").user().roles()).isEmpty();
        assertThat(rest.get("dan").user().roles()).containsExactly("y");
    }

    @Test
    void thePasswordOfACommentedOutUserIsNotThatOfTheUserAbove() throws IOException {
        Account alice = parse("[alice]", ALICE, "#[bob]", BOB).get("alice");

        assertThat(alice.password().matches("alice's")).isTrue();
        assertThat(warnings).singleElement().asString().startsWith("users.conf:5: this line is ignored");
    }

    @Test
    void twoPasswordsShutOutTheirUserAlone() throws IOException {
        assertThat(parse("[alice]", ALICE, BOB, "[bob]", BOB)).containsOnlyKeys("bob");
        assertThat(warnings).singleElement().asString().contains(":4: alice has a second password");
    }

    @Test
    void anEmptyCertificateIsNone() throws IOException {
        assertThat(parse("[alice]", "certificate =").get("alice").certificate()).isNull();
    }

    @Test
    void theFormatIsRaisedOnlyForASha256Secret(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("users.conf");
        Files.writeString(file, "format=1\n[old]\n" + ALICE + "\ndigest = " + "a".repeat(32) + " Shop\n#[bob]\n" + BOB);
        UserCommands commands = new UserCommands(new UsersFile(file), 1000);
        commands.sessions = NoSessions.SERVICE;
        FileRealm realm = new FileRealm(new UsersFile(file), 1000);

        commands.adduser("plain", "secret");
        assertThat(file).content().startsWith("format=1\n");
        commands.adduser("--digest", "Shop", "new", "secret");
        assertThat(file).content().startsWith("format = 2\n");
        assertThat(realm.checkPassword("old", "alice's")).isNotNull();
        assertThat(realm.checkDigest("old", "Shop", "a".repeat(32)::equals)).isNotNull();
        assertThat(realm.digestAlgorithms("Shop")).containsExactly("MD5");
        assertThat(commands.users()).containsOnlyOnce("(MD5 only)");
        commands.removeuser("old");
        assertThat(realm.digestAlgorithms("Shop")).containsExactly("SHA-256", "MD5");
        assertThat(file).content().contains("#[bob]\n" + BOB);
    }

    private Map<String, Account> parse(String... lines) throws IOException {
        return UsersParser.parse("users.conf", "format = 1\n" + String.join("\n", lines), warnings::add);
    }
}
