package dev.wabi.connector.tls;

import dev.wabi.api.config.TextFiles;
import dev.wabi.connector.config.SetupException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKey;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** The certificates and keys of a PEM file (RFC 7468). Netty's own reader knows PKCS#8 keys only, and names no causes. */
final class Pem {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([^-]*+(?:-[^-]++)*+)-----END \\1-----");

    private final Path file;
    private final List<MatchResult> blocks;

    Pem(Path file) throws SetupException {
        this.file = file;
        try {
            this.blocks = BLOCK.matcher(TextFiles.read(file)).results().toList();
        } catch (IOException e) {
            throw Identity.unreadable(file, e);
        }
    }

    List<X509Certificate> certificates() throws SetupException {
        List<X509Certificate> certificates = new ArrayList<>();
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            for (MatchResult block : blocks) {
                if (block.group(1).equals("CERTIFICATE")) {
                    certificates.add(
                            (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(decode(block))));
                }
            }
        } catch (CertificateException e) {
            throw new SetupException(file + ": certificate " + (certificates.size() + 1) + " is damaged", e);
        }
        if (certificates.isEmpty()) {
            throw new SetupException(file + " holds no certificate in PEM form");
        }
        return certificates;
    }

    /** @param partner the certificate's key, which tells the algorithm */
    PrivateKey privateKey(PublicKey partner, String password) throws SetupException {
        MatchResult block = blocks.stream()
                .filter(candidate -> candidate.group(1).endsWith("PRIVATE KEY"))
                .findFirst()
                .orElseThrow(() -> new SetupException(file + " holds no private key in PEM form"));
        if (block.group(2).contains("ENCRYPTED")) {
            throw new SetupException(file + " is encrypted in an old way; convert it with 'openssl pkcs8 -topk8'");
        }
        PKCS8EncodedKeySpec encoded = switch (block.group(1)) {
            case "PRIVATE KEY" -> new PKCS8EncodedKeySpec(decode(block));
            case "ENCRYPTED PRIVATE KEY" -> decrypt(decode(block), password);
            default -> new PKCS8EncodedKeySpec(Pkcs8.wrap(decode(block), partner));
        };
        try {
            return KeyFactory.getInstance(partner.getAlgorithm()).generatePrivate(encoded);
        } catch (GeneralSecurityException e) {
            throw new SetupException(
                    file + " is damaged, or is not the " + partner.getAlgorithm() + " key of the certificate", e);
        }
    }

    private PKCS8EncodedKeySpec decrypt(byte[] der, String password) throws SetupException {
        if (password.isEmpty()) {
            throw new SetupException(file + " is encrypted, and tls.password is not set");
        }
        try {
            EncryptedPrivateKeyInfo info = new EncryptedPrivateKeyInfo(der);
            // For PBES2, some versions of Java name the cipher only in the parameters.
            boolean pbes2 = Set.of("PBES2", "1.2.840.113549.1.5.13").contains(info.getAlgName());
            String algorithm = pbes2 ? info.getAlgParameters().toString() : info.getAlgName();
            SecretKey secret =
                    SecretKeyFactory.getInstance(algorithm).generateSecret(new PBEKeySpec(password.toCharArray()));
            Cipher cipher = Cipher.getInstance(algorithm);
            cipher.init(Cipher.DECRYPT_MODE, secret, info.getAlgParameters());
            return info.getKeySpec(cipher);
        } catch (InvalidKeySpecException e) {
            throw new SetupException(file + " cannot be opened with tls.password", e);
        } catch (IOException | GeneralSecurityException e) {
            throw new SetupException(file + " cannot be decrypted: " + e.getMessage(), e);
        }
    }

    private byte[] decode(MatchResult block) throws SetupException {
        try {
            return Base64.getMimeDecoder().decode(block.group(2));
        } catch (IllegalArgumentException e) {
            throw new SetupException(file + ": the block " + block.group(1) + " is damaged", e);
        }
    }
}
