package dev.wabi.connector.tls;

import dev.wabi.connector.config.SetupException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.UnrecoverableKeyException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The server's key and its certificates, its own first. */
record Identity(PrivateKey key, List<X509Certificate> chain) {
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    static Identity fromPem(Path certificateFile, Path keyFile, String password) throws SetupException {
        List<X509Certificate> chain = new Pem(certificateFile).certificates();
        Identity identity =
                new Identity(new Pem(keyFile).privateKey(chain.get(0).getPublicKey(), password), chain);
        if (!identity.keyFitsCertificate(keyFile)) {
            throw new SetupException(
                    "The key in " + keyFile + " does not belong to the first certificate in " + certificateFile);
        }
        return identity;
    }

    static Identity fromKeyStore(Path file, String alias, String password) throws SetupException {
        byte[] content;
        try {
            content = Files.readAllBytes(file);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(new ByteArrayInputStream(content), password.toCharArray());
            String entry = chooseEntry(store, alias, file);
            List<X509Certificate> chain = Arrays.stream(store.getCertificateChain(entry))
                    .map(X509Certificate.class::cast)
                    .toList();
            return new Identity((PrivateKey) store.getKey(entry, password.toCharArray()), chain);
        } catch (IOException | GeneralSecurityException e) {
            boolean locked =
                    e instanceof UnrecoverableKeyException || e.getCause() instanceof UnrecoverableKeyException;
            throw new SetupException(
                    file + (locked ? " cannot be opened with tls.password" : " is not a PKCS12 key store"), e);
        }
    }

    private static String chooseEntry(KeyStore store, String alias, Path file)
            throws KeyStoreException, SetupException {
        List<String> keys = new ArrayList<>();
        for (String entry : Collections.list(store.aliases())) {
            if (store.entryInstanceOf(entry, KeyStore.PrivateKeyEntry.class)) {
                keys.add(entry);
            }
        }
        if (keys.isEmpty()) {
            throw new SetupException(file + " holds no key with a certificate");
        }
        if (alias.isEmpty() ? keys.size() > 1 : keys.stream().noneMatch(alias::equalsIgnoreCase)) {
            throw new SetupException(file + " holds the keys " + keys + "; name one in tls.keyAlias");
        }
        return alias.isEmpty() ? keys.get(0) : alias;
    }

    /** Otherwise the mistake would show only as failed handshakes. */
    private boolean keyFitsCertificate(Path keyFile) throws SetupException {
        String algorithm = SIGNATURES.get(key.getAlgorithm());
        if (algorithm == null) {
            return true;
        }
        byte[] signature;
        try {
            Signature signer = Signature.getInstance(algorithm);
            signer.initSign(key);
            signer.update((byte) 0);
            signature = signer.sign();
        } catch (GeneralSecurityException e) {
            throw new SetupException("Java cannot sign with the key in " + keyFile + ": " + e.getMessage(), e);
        }
        try {
            Signature verifier = Signature.getInstance(algorithm);
            verifier.initVerify(chain.get(0).getPublicKey());
            verifier.update((byte) 0);
            return verifier.verify(signature);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    static SetupException unreadable(Path file, IOException cause) {
        String reason = cause instanceof NoSuchFileException
                ? "there is no such file"
                : cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
        return new SetupException("Cannot read " + file + ": " + reason, cause);
    }
}
