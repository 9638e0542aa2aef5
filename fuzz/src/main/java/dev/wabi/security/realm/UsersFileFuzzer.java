package dev.wabi.security.realm;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.api.config.TextFiles;
import dev.wabi.fuzz.Corpus;
import java.io.IOException;
import java.util.Map;

/**
 * The users file. Only an IOException may be thrown, and it names the line. Removing a user changes nobody else's
 * password and gives nobody a role.
 */
public final class UsersFileFuzzer {

    private UsersFileFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(UsersFormat.HEAD + "[ann]\nroles = a, b # c\npassword = "
                + PasswordHash.of("x", 1000).format() + "\n[bob]\ndigest = " + "0".repeat(32)
                + " R\ncertificate = CN=bob,O=X\n#[eve]\nroles = m\n[joe]\nroles = a\n");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        String text = TextFiles.decode(input);
        Map<String, Account> accounts;
        try {
            accounts = UsersParser.parse("users", text, warning -> {});
        } catch (IOException malformed) {
            check(String.valueOf(malformed.getMessage()).matches("(?s)users:\\d+: .+"), "the message names the line");
            return;
        }
        for (String name : accounts.keySet()) {
            Map<String, Account> rest = UsersParser.parse("users", UsersFormat.without(text, name), warning -> {});
            check(!rest.containsKey(name), "a removed user is gone");
            rest.forEach((other, account) -> check(account.equals(accounts.get(other)), "the others are unchanged"));
        }
    }
}
