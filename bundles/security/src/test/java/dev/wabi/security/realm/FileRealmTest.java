package dev.wabi.security.realm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.security.User;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileRealmTest {
    private Path file;
    private UserCommands commands;
    private FileRealm realm;

    @BeforeEach
    void open(@TempDir Path base) {
        file = base.resolve("etc/users.conf");
        commands = new UserCommands(new UsersFile(file), 1000);
        commands.sessions = NoSessions.SERVICE;
        realm = new FileRealm(new UsersFile(file), 1000);
    }

    @Test
    void usersComeChangeAndGo() throws IOException {
        assertThat(realm.checkPassword("alice", "one")).isNull();
        assertThat(commands.adduser("alice", "one", "a,b", "c")).isEqualTo("Added alice");
        assertThat(realm.checkPassword("alice", "one")).isEqualTo(new User("alice", Set.of("a", "b", "c")));
        assertThat(commands.adduser("alice", "two")).isEqualTo("Replaced alice");
        assertThat(realm.checkPassword("alice", "one")).isNull();
        assertThat(realm.checkPassword("alice", "two").roles()).isEmpty();
        commands.removeuser("alice");
        assertThat(realm.checkPassword("alice", "two")).isNull();
        assertThatThrownBy(() -> commands.removeuser("alice")).hasMessage("There is no user alice");
    }

    @Test
    void theFileIsPrivateSaltedAndKeepsComments() throws IOException {
        commands.adduser("alice", "same secret");
        Files.writeString(file, "# on leave\n", StandardOpenOption.APPEND);
        commands.adduser("bob", "same secret");
        commands.adduser("alice", "same secret");

        assertThat(Files.readString(file)).contains("# on leave").doesNotContain("same secret", "digest");
        assertThat(Files.readAllLines(file))
                .filteredOn(line -> line.startsWith("password"))
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void aDashMakesARandomPassword() throws IOException {
        String said = commands.adduser("alice", "-");

        assertThat(realm.checkPassword("alice", said.substring(said.lastIndexOf(' ') + 1)))
                .isNotNull();
        assertThat(realm.checkPassword("alice", "-")).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void theFileMayBeSavedInAnyUsualWay(String charset) throws IOException {
        commands.adduser("--digest", "My Shop", "--certificate", "CN=Zoë, O=Shop", "zoë", "pässword", "café");
        String listed = commands.users();
        Files.writeString(
                file,
                Files.readString(file).replace("\n", "  \r\n ").replace(" = ", "\t=  "),
                Charset.forName(charset));

        assertThat(realm.checkPassword("zoë", "pässword").roles()).containsExactly("café");
        assertThat(commands.users()).isEqualTo(listed).contains("digest for My Shop", "certificate CN=Zoë");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "format = 3|:1: the file must start with format = 1",
                "format = 1;roles = a|:2: expected [NAME]",
                "format = 1;[a];password = plain|:3: the password is not a hash",
                "format = 1;[a];;role = x|:4: role is none of",
                "format = 1;[a];[a]|:3: the user a is there twice"
            })
    void aMalformedFileIsNamedWithItsLineAndLeftAlone(String lines, String message) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, lines.replace(';', '\n'));

        assertThatThrownBy(() -> realm.checkPassword("a", "b")).hasMessageContaining(file + message);
        assertThatThrownBy(() -> commands.adduser("a", "b")).hasMessageContaining(message);
        assertThat(file).hasContent(lines.replace(';', '\n'));
    }

    @Test
    void anyNameOrRoleIsStoredAsItIsOrRefused() throws IOException {
        Random random = new Random(6);
        String alphabet = "ab[]#= \né";
        Map<String, User> expected = new HashMap<>();
        for (int round = 0; round < 200; round++) {
            String[] words = Stream.generate(() -> random.ints(1 + random.nextInt(4), 0, alphabet.length())
                            .mapToObj(index -> alphabet.substring(index, index + 1))
                            .collect(Collectors.joining()))
                    .limit(2)
                    .toArray(String[]::new);
            try {
                commands.adduser(words[0], "secret", words[1]);
                expected.put(words[0], new User(words[0], Set.of(words[1])));
            } catch (IllegalArgumentException refused) {
                assertThat(refused).hasMessageContaining("is one line");
            }
        }
        assertThat(new UsersFile(file).accounts().values().stream().map(Account::user))
                .hasSizeGreaterThan(20)
                .containsExactlyInAnyOrderElementsOf(expected.values());
    }

    @Test
    void aRightPasswordIsHashedOnceAndAWrongOneEachTime() {
        AtomicInteger hashed = new AtomicInteger();
        PasswordChecks checks =
                new PasswordChecks((hash, password) -> hashed.incrementAndGet() > 0 && hash.matches(password));
        PasswordHash hash = PasswordHash.of("right", 1000);
        for (int i = 0; i < 5; i++) {
            assertThat(checks.matches("alice", hash, "right")).isTrue();
            assertThat(checks.matches("alice", hash, "wrong")).isFalse();
        }
        assertThat(hashed).hasValue(1 + 5);
    }
}
