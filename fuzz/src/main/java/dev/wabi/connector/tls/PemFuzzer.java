package dev.wabi.connector.tls;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.connector.config.SetupException;
import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.List;

/**
 * PEM files. Only a SetupException may be thrown, and it names the file.
 */
public final class PemFuzzer {
    private static final KeyPair KEYS = keys();

    private PemFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        String key = Base64.getMimeEncoder().encodeToString(KEYS.getPrivate().getEncoded());
        for (String label : List.of("PRIVATE KEY", "EC PRIVATE KEY", "ENCRYPTED PRIVATE KEY", "CERTIFICATE")) {
            Corpus.add("-----BEGIN " + label + "-----\n" + key + "\n-----END " + label + "-----\n");
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        Path file = Fixtures.file("input.pem", input);
        try {
            check(!new Pem(file).certificates().isEmpty(), "a chain has a certificate");
        } catch (SetupException e) {
            checkNames(file, e);
        }
        try {
            new Pem(file).privateKey(KEYS.getPublic(), "password");
        } catch (SetupException e) {
            checkNames(file, e);
        }
    }

    private static void checkNames(Path file, SetupException refusal) {
        check(String.valueOf(refusal.getMessage()).contains(file.toString()), "the message names the file");
    }

    private static KeyPair keys() {
        try {
            return KeyPairGenerator.getInstance("EC").generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
