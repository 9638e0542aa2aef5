package dev.wabi.deployer.archive;

import dev.wabi.deployer.support.Disk;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the bundle that a {@code webbundle:} URL stands for. */
public final class WebBundleWriter implements JarUrlHandler.JarWriter {
    public static final String SCHEME = "webbundle";

    private static final int NETWORK_TIMEOUT_MILLIS = 60_000;

    private final ArchiveLimits limits;

    public WebBundleWriter(ArchiveLimits limits) {
        this.limits = limits;
    }

    @Override
    public void write(URL url, Path jar) throws IOException {
        WebBundleUrl request = WebBundleUrl.parse(url.getPath(), url.getQuery());
        URL embedded = new URL(request.embedded());
        Path download = jar.resolveSibling(jar.getFileName() + ".download");
        try (Content content = Content.of(fetch(embedded, download), limits)) {
            Packer.pack(content, request.manifestFor(content), jar, limits);
        } finally {
            Disk.delete(download);
        }
    }

    private Path fetch(URL embedded, Path download) throws IOException {
        if (embedded.getProtocol().equals("file") && embedded.getHost().isEmpty()) {
            return new File(WebBundleUrl.decode(embedded.getPath())).toPath();
        }
        URLConnection connection = embedded.openConnection();
        connection.setConnectTimeout(NETWORK_TIMEOUT_MILLIS);
        connection.setReadTimeout(NETWORK_TIMEOUT_MILLIS);
        try (InputStream in = connection.getInputStream();
                OutputStream out = Files.newOutputStream(download)) {
            limits.meter().copy(in, out);
        }
        return download;
    }
}
