package dev.wabi.connector.tls;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.config.TlsConfig;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each new connection the newest context that could be loaded. Open connections keep theirs. */
public final class ServerTls {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTls.class);

    private final TlsFiles files;
    private final BackgroundLoop reloader;
    private volatile SslContext context;
    private long loadedFingerprint;
    private long reportedFingerprint;

    public ServerTls(TlsConfig config, Function<String, Path> paths, boolean http2) throws SetupException {
        files = new TlsFiles(config, paths, http2);
        loadedFingerprint = files.fingerprint();
        reportedFingerprint = loadedFingerprint;
        context = files.load();
        reloader = BackgroundLoop.every(
                "wabi-tls-reload", Duration.ofSeconds(config.reloadSeconds()), this::reloadIfChanged);
    }

    public SslHandler newHandler(ByteBufAllocator allocator, Limits limits) {
        SslHandler handler = new NoRenegotiationHandler(context.newEngine(allocator));
        handler.setHandshakeTimeout(limits.headerNanos(), TimeUnit.NANOSECONDS);
        return handler;
    }

    public void stop() {
        reloader.close();
    }

    /** A load that failed is tried again, since it may have lacked only heap or a descriptor. */
    private void reloadIfChanged() {
        long present = files.fingerprint();
        try {
            if (present != loadedFingerprint) {
                context = files.load();
                loadedFingerprint = present;
                LOG.info("Reloaded the TLS certificate from {}", files.identityFile());
            }
        } catch (SetupException | RuntimeException e) {
            if (present != reportedFingerprint) {
                LOG.warn("Keeping the TLS certificate in use: {}", e.getMessage());
            }
        }
        reportedFingerprint = present;
    }
}
