package dev.wabi.connector.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;

/** The {@code tls.} keys. TLS is on when a certificate or a key store is named. Paths start at the base folder. */
@ObjectClassDefinition(name = "Wabi TLS", pid = TlsConfig.PID)
public @interface TlsConfig {
    String PID = "dev.wabi.tls";
    String PREFIX_ = "tls.";

    @AttributeDefinition(
            description = "The TLS port; 0 picks one. If unset, org.osgi.service.http.port.secure or 8443",
            required = false,
            min = "0",
            max = "65535")
    int port();

    @AttributeDefinition(description = "A PEM file with the server's certificate, followed by its chain")
    String certificate() default "";

    @AttributeDefinition(description = "A PEM file with the private key, unless it is in the certificate's file")
    String key() default "";

    @AttributeDefinition(description = "A PKCS12 file with key and certificate, in place of the PEM files")
    String keyStore() default "";

    @AttributeDefinition(description = "The entry to use, if the key store has more than one key")
    String keyAlias() default "";

    @AttributeDefinition(
            description = "The password of the key store or of an encrypted key",
            type = AttributeType.PASSWORD)
    String password() default "";

    @AttributeDefinition(
            description = "A PEM file with the authorities of client certificates; with it, clients are asked for one")
    String clientCa() default "";

    @AttributeDefinition(description = "End the handshake with a client that shows no certificate")
    boolean requireClientCertificate() default false;

    @AttributeDefinition(
            description = "The oldest version of TLS to accept",
            options = {@Option(value = "1.2"), @Option(value = "1.3")})
    String minVersion() default "1.2";

    @AttributeDefinition(
            description = "auto for BoringSSL where it can be loaded, or jdk for the JVM's own TLS and its policy",
            options = {@Option(value = "auto"), @Option(value = "jdk")})
    String provider() default "auto";

    @AttributeDefinition(description = "How often the files are checked for changes", min = "1")
    int reloadSeconds() default 5;
}
