package dev.wabi.security.login;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.http.Header;
import dev.wabi.api.security.User;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FieldCodecTest {
    @Test
    void theStoredFormOfALoginStaysReadable() {
        byte[] stored =
                HexFormat.of().parseHex("01" + "0000000466696c65" + "00000004464f524d" + "00000002616c" + "0000000172");

        assertThat(StoredLogin.decode(stored)).isEqualTo(new StoredLogin("file", "FORM", new User("al", Set.of("r"))));
        stored[0] = 2;
        assertThat(StoredLogin.decode(stored)).isNull();
    }

    @Test
    void aSavedRequestComesBackWholeAndACutOneNeverDoes() {
        Random random = new Random(4);
        for (int round = 0; round < 500; round++) {
            byte[] body = new byte[random.nextInt(200)];
            random.nextBytes(body);
            SavedRequest saved = new SavedRequest(
                    "POST",
                    CredentialsTest.text(random),
                    CredentialsTest.text(random),
                    body,
                    List.of(new Header("X", "v" + CredentialsTest.text(random))));
            byte[] note = saved.encode();

            assertThat(SavedRequest.decode(note)).usingRecursiveComparison().isEqualTo(saved);
            SavedRequest cut = SavedRequest.decode(Arrays.copyOf(note, random.nextInt(note.length)));
            assertThat(cut == null ? List.of() : cut.headers()).isEmpty();
        }
    }

    @Test
    void largeSavedRequestsShareABudgetThatIsRefilled() {
        AtomicLong now = new AtomicLong();
        SavedRequests saved = new SavedRequests(65_536, () -> Instant.ofEpochSecond(now.get()));

        assertThat(IntStream.range(0, 1000).filter(i -> saved.afford(65_536)).count())
                .isEqualTo(256);
        assertThat(saved.afford(1000)).isTrue();
        now.addAndGet(1801);
        assertThat(saved.afford(65_536)).isTrue();
    }
}
