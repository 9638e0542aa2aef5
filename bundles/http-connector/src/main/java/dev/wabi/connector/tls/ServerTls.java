package dev.wabi.connector.tls;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.config.TlsConfig;
import dev.wabi.connector.worker.WorkerThreads;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each new connection the newest context that could be loaded. Open connections keep theirs. */
public final class ServerTls {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTls.class);

    private final TlsFiles files;
    private final ScheduledExecutorService reloader;
    private volatile SslContext context;
    private long fingerprint;

    @SuppressWarnings("FutureReturnValueIgnored") // The timer ends with its executor.
    public ServerTls(TlsConfig config, Function<String, Path> paths, boolean http2) throws SetupException {
        files = new TlsFiles(config, paths, http2);
        fingerprint = files.fingerprint();
        context = files.load();
        reloader = Executors.newSingleThreadScheduledExecutor(task -> WorkerThreads.newThread(task, "wabi-tls-reload"));
        reloader.scheduleWithFixedDelay(
                this::reloadIfChanged, config.reloadSeconds(), config.reloadSeconds(), TimeUnit.SECONDS);
    }

    public SslHandler newHandler(ByteBufAllocator allocator, Limits limits) {
        SslHandler handler = context.newHandler(allocator);
        handler.setHandshakeTimeout(limits.headerNanos(), TimeUnit.NANOSECONDS);
        return handler;
    }

    public void stop() {
        reloader.shutdown();
    }

    private void reloadIfChanged() {
        long present = files.fingerprint();
        if (present == fingerprint) {
            return;
        }
        fingerprint = present;
        try {
            context = files.load();
            LOG.info("Reloaded the TLS certificate from {}", files.identityFile());
        } catch (SetupException | RuntimeException e) {
            LOG.warn("Keeping the TLS certificate in use: {}", e.getMessage());
        }
    }
}
