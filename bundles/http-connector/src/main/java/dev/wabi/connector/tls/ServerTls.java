package dev.wabi.connector.tls;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.config.TlsConfig;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ReferenceCountedOpenSslEngine;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each new connection the newest context that could be loaded. Open connections keep theirs. */
public final class ServerTls {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTls.class);

    private final TlsFiles files;
    private final BackgroundLoop reloader;
    /** Null from the stop on. */
    private @Nullable SslContext context;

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
        SSLEngine engine = newEngine(allocator);
        SslHandler handler = engine instanceof ReferenceCountedOpenSslEngine boringSsl
                ? new BoringSslHandler(boringSsl)
                : new NoRenegotiationHandler(engine);
        handler.setHandshakeTimeout(limits.headerNanos(), TimeUnit.NANOSECONDS);
        return handler;
    }

    public void stop() {
        reloader.close();
        use(null);
    }

    /** An engine holds its context, which is therefore freed only with its last connection. */
    private synchronized SSLEngine newEngine(ByteBufAllocator allocator) {
        return requireNonNull(context, "TLS has stopped").newEngine(allocator);
    }

    private synchronized void use(@Nullable SslContext next) {
        if (context == null) {
            ReferenceCountUtil.release(next);
        } else {
            ReferenceCountUtil.release(context);
            context = next;
        }
    }

    /** A load that failed is tried again, since it may have lacked only heap or a descriptor. */
    private void reloadIfChanged() {
        long present = files.fingerprint();
        try {
            if (present != loadedFingerprint) {
                use(files.load());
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
