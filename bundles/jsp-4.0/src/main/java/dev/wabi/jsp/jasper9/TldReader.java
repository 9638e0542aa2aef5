package dev.wabi.jsp.jasper9;

import dev.wabi.jsp.compile.Sources;
import dev.wabi.jsp.taglib.TldLocation;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URLConnection;
import java.util.HashMap;
import java.util.Map;
import javax.servlet.ServletContext;
import org.apache.jasper.JasperException;
import org.apache.jasper.compiler.TldCache;
import org.apache.tomcat.util.descriptor.tld.TaglibXml;
import org.apache.tomcat.util.descriptor.tld.TldParser;
import org.apache.tomcat.util.descriptor.tld.TldResourcePath;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;

/** Gives one translation the TLDs of Wabi's taglib map, where Tomcat has parsed all that it found at the start. */
final class TldReader extends TldCache {
    private final Map<String, TaglibXml> parsed = new HashMap<>();
    private final Sources sources;

    TldReader(ServletContext context, Sources sources) {
        super(context, Map.of(), Map.of());
        this.sources = sources;
    }

    @Override
    public @Nullable TldResourcePath getTldResourcePath(String uri) {
        TldLocation location = sources.tagLibrary(uri);
        try {
            if (location == null) {
                return null;
            }
            return location.entry() == null
                    ? new TldResourcePath(sources.locate(location.container()), location.container())
                    : new TldResourcePath(URI.create(location.container()).toURL(), null, location.entry());
        } catch (MalformedURLException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public TaglibXml getTaglibXml(TldResourcePath path) throws JasperException {
        String name = path.getEntryName() == null ? path.getWebappPath() : path.toExternalForm();
        try {
            TaglibXml library = parsed.get(name);
            if (library == null) {
                library = new TldParser(true, false, true).parse(readingAfresh(path));
                parsed.put(name, library);
            }
            return library;
        } catch (IOException | SAXException e) {
            String line = e instanceof SAXParseException parse ? " line " + parse.getLineNumber() : "";
            throw new JasperException("The tag library " + name + line + " cannot be read", e);
        }
    }

    /** A file of the app through the stamp, and a jar past the JDK's cache, which would keep it open and stale. */
    private TldResourcePath readingAfresh(TldResourcePath path) {
        return new TldResourcePath(path.getUrl(), path.getWebappPath(), path.getEntryName()) {
            @Override
            public InputStream openStream() throws IOException {
                if (getEntryName() != null) {
                    URLConnection entry = URI.create(toExternalForm().replace(" ", "%20"))
                            .toURL()
                            .openConnection();
                    entry.setUseCaches(false);
                    return entry.getInputStream();
                }
                InputStream file = sources.openFile(getWebappPath());
                if (file == null) {
                    throw new FileNotFoundException(getWebappPath());
                }
                return file;
            }
        };
    }
}
