package dev.wabi.deployer.archive;

import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.url.AbstractURLStreamHandlerService;
import org.osgi.service.url.URLConstants;
import org.osgi.service.url.URLStreamHandlerService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A URL scheme whose content is a jar that is written when it is read. */
public final class JarUrlHandler extends AbstractURLStreamHandlerService {
    /** Writes the jar that a URL stands for. */
    public interface JarWriter {
        void write(URL url, Path jar) throws IOException;
    }

    private static final Logger LOG = LoggerFactory.getLogger(JarUrlHandler.class);

    private final Path scratch;
    private final JarWriter writer;

    private JarUrlHandler(Path scratch, JarWriter writer) {
        this.scratch = scratch;
        this.writer = writer;
    }

    public static ServiceRegistration<?> register(
            BundleContext context, String scheme, Path scratch, JarWriter writer) {
        return context.registerService(
                URLStreamHandlerService.class,
                new JarUrlHandler(scratch, writer),
                FrameworkUtil.asDictionary(Map.of(URLConstants.URL_HANDLER_PROTOCOL, new String[] {scheme})));
    }

    /** The jar as a stream that deletes it when closed. */
    private InputStream written(URL url) throws IOException {
        Path jar = Files.createTempFile(Files.createDirectories(scratch), "bundle", ".jar");
        try {
            writer.write(url, jar);
            return Files.newInputStream(jar, StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException | RuntimeException e) {
            Disk.delete(jar);
            throw e;
        }
    }

    /** The path may be a URL with a query of its own, so the last question mark divides (128.4.2). */
    @Override
    protected void parseURL(URL url, String spec, int start, int limit) {
        String rest = spec.substring(start, limit);
        int mark = rest.lastIndexOf('?');
        String path = mark < 0 ? rest : rest.substring(0, mark);
        setURL(
                url,
                url.getProtocol(),
                "",
                -1,
                null,
                null,
                path,
                mark < 0 ? null : rest.substring(mark + 1),
                url.getRef());
    }

    @Override
    public URLConnection openConnection(URL location) {
        return new URLConnection(location) {
            @Override
            public void connect() {}

            @Override
            public InputStream getInputStream() throws IOException {
                try {
                    return written(location);
                } catch (IOException e) {
                    // The framework tells its caller only that it cannot cache the bundle.
                    String reason = Failure.of("Cannot install " + location, e).reason();
                    LOG.error(reason);
                    throw new IOException(reason, e);
                }
            }
        };
    }
}
