package dev.wabi.jsp.taglib;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URL;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** What must be known of a tag library descriptor before any page uses it. */
record Tld(
        String path,
        @Nullable String uri,
        List<String> listeners,
        @Nullable String problem) {
    /** Opens a file that lies anywhere. */
    interface Opener {
        InputStream open() throws IOException;
    }

    /** A broken descriptor comes back with its problem, and fails only the pages that use it. */
    static Tld read(String owner, String path, Opener opener) {
        TldHandler handler = new TldHandler();
        try (InputStream in = opener.open()) {
            SAXParserFactory.newDefaultInstance().newSAXParser().parse(in, handler);
            return new Tld(path, handler.uri, List.copyOf(handler.listeners), null);
        } catch (IOException | SAXException | ParserConfigurationException e) {
            String line = e instanceof SAXParseException parse ? " line " + parse.getLineNumber() : "";
            String problem = owner + ": the tag library " + path + line + " is ignored: " + e.getMessage();
            return new Tld(path, null, List.of(), problem);
        }
    }

    /** Past the JDK's cache of jar files, which would keep them open. */
    static InputStream open(URL url) throws IOException {
        URLConnection connection = url.openConnection();
        connection.setUseCaches(false);
        return connection.getInputStream();
    }

    private static final class TldHandler extends DefaultHandler {
        private final StringBuilder text = new StringBuilder();
        private final List<String> listeners = new ArrayList<>();
        private @Nullable String uri;
        private int depth;

        @Override
        public InputSource resolveEntity(@Nullable String publicId, @Nullable String systemId) {
            return new InputSource(new StringReader(""));
        }

        @Override
        public void startElement(String namespace, String localName, String name, Attributes attributes) {
            depth++;
            text.setLength(0);
        }

        @Override
        public void characters(char[] characters, int start, int length) {
            text.append(characters, start, length);
        }

        @Override
        public void endElement(String namespace, String localName, String name) {
            if (depth == 2 && name.equals("uri")) {
                uri = text.toString().strip();
            } else if (depth == 3
                    && name.equals("listener-class")
                    && !text.toString().isBlank()) {
                listeners.add(text.toString().strip());
            }
            depth--;
        }
    }
}
