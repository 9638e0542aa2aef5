package dev.wabi.dispatcher.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.ResourceServlet;
import dev.wabi.api.descriptor.DefaultServletOptions;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.dispatcher.mapping.HiddenFolders;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLDecoder;
import java.util.function.Function;
import javax.servlet.GenericServlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import org.jspecify.annotations.Nullable;

/** The resources of the Http Service and the whiteboard (OSGi Compendium 102.4 and 140.6). */
@SuppressWarnings("serial") // Every GenericServlet is Serializable; this one is never serialised.
public final class NamedResources extends GenericServlet implements ResourceServlet {
    private final String prefix;
    private final Function<String, @Nullable URL> locator;
    private final Source source = new Source();
    private final StaticFiles files =
            new StaticFiles(source, new JspSources(WebDescriptor.EMPTY), DefaultServletOptions.USUAL);

    public NamedResources(String prefix, Function<String, @Nullable URL> locator) {
        this.prefix = prefix;
        this.locator = locator;
    }

    @Override
    public void init() throws ServletException {
        files.init(getServletConfig());
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws IOException {
        files.service(request, response);
    }

    @Override
    public String prefix() {
        return prefix;
    }

    @Override
    public boolean has(String pathInfo) {
        return locate(source.nameOf("", pathInfo)) != null;
    }

    private @Nullable URL locate(String name) {
        // With the root as the prefix, these folders would give away a bundle's own files.
        URL url = name.isEmpty() || name.endsWith("/") || (prefix.length() <= 1 && HiddenFolders.cover(name))
                ? null
                : locator.apply(name);
        return url == null || isFolder(name, url) ? null : url;
    }

    /** The content of a folder's URL is a listing, or nothing. */
    private boolean isFolder(String name, URL url) {
        if (url.getPath().endsWith("/")) {
            return true;
        }
        if (url.getProtocol().equals("file")) {
            return new File(url.getPath()).isDirectory()
                    || new File(URLDecoder.decode(url.getPath().replace("+", "%2B"), UTF_8)).isDirectory();
        }
        if (url.getProtocol().startsWith("http") || !isEmpty(url)) {
            return false;
        }
        URL asFolder = locator.apply(name + "/");
        return asFolder != null && asFolder.getPath().endsWith("/");
    }

    private static boolean isEmpty(URL url) {
        try (InputStream in = url.openStream()) {
            return in.read() < 0;
        } catch (IOException unreadable) {
            return true;
        }
    }

    private final class Source extends FileSource {
        @Override
        String nameOf(String servletPath, String pathInfo) {
            return prefix.equals("/") ? pathInfo : prefix + pathInfo;
        }

        @Override
        @Nullable
        StaticFile find(String servletPath, String pathInfo) throws IOException {
            URL url = locate(nameOf(servletPath, pathInfo));
            return url == null ? null : StaticFile.at(url);
        }

        @Override
        boolean isFolder(String path) {
            return false;
        }
    }
}
