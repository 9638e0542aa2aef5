package dev.wabi.security.login;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.api.http.Header;
import dev.wabi.api.security.User;
import dev.wabi.fuzz.Corpus;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Saved requests and logins, as a session stores them. Nothing may be thrown, and what is read is written the same.
 */
public final class LoginNotesFuzzer {

    private LoginNotesFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(new SavedRequest("POST", "/a", "/app/a?b", new byte[] {1}, List.of(new Header("A", "b"))).encode());
        Corpus.add(new StoredLogin("file", "FORM", new User("ann", Set.of("a", "b"))).encode());
    }

    public static void fuzzerTestOneInput(byte[] input) {
        List<byte[]> fields = FieldCodec.decode(input);
        check(fields.isEmpty() || Arrays.equals(FieldCodec.encode(fields), input), "fields have one form");
        SavedRequest request = SavedRequest.decode(input);
        if (request != null) {
            SavedRequest again = SavedRequest.decode(request.encode());
            check(
                    again != null
                            && again.query().equals(request.query())
                            && again.headers().equals(request.headers()),
                    "a request survives");
        }
        StoredLogin login = StoredLogin.decode(input);
        check(login == null || login.equals(StoredLogin.decode(login.encode())), "a login survives");
    }
}
