package dev.wabi.jsp.jasper6;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.descriptor.JspConfig.PropertyGroup;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.jasper.CompilerContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import org.jspecify.annotations.Nullable;

/**
 * The app as the compiler of Jasper 6 sees it. Its web.xml is written from the model, so that what the deployer has
 * accepted cannot fail in a second parser.
 */
final class Jasper6Context extends CompilerContext {
    private static final String WEB_XML = "/WEB-INF/web.xml";

    Jasper6Context(Translation translation) {
        super(translation, StampingCompiler.class);
        options.put("trimSpaces", String.valueOf(translation.options().flag("trimSpaces", false)));
    }

    @Override
    protected @Nullable Object answer(String method, String name) throws IOException {
        return method.equals("getResource") && name.equals(WEB_XML) ? webXmlUrl() : super.answer(method, name);
    }

    private URL webXmlUrl() throws MalformedURLException {
        return new URL(null, "descriptor:" + WEB_XML, new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL address) {
                return new URLConnection(address) {
                    @Override
                    public void connect() {
                        connected = true;
                    }

                    @Override
                    public InputStream getInputStream() {
                        return new ByteArrayInputStream(
                                webXml(translation.descriptor()).getBytes(UTF_8));
                    }
                };
            }
        });
    }

    private static String webXml(WebDescriptor descriptor) {
        StringBuilder xml = new StringBuilder("<web-app version='" + descriptor.version() + "'><jsp-config>");
        for (PropertyGroup group : descriptor.jsp().groups()) {
            xml.append("<jsp-property-group>");
            group.urlPatterns().forEach(pattern -> element(xml, "url-pattern", pattern));
            group.properties().forEach((name, value) -> element(xml, name, value));
            group.preludes().forEach(path -> element(xml, "include-prelude", path));
            group.codas().forEach(path -> element(xml, "include-coda", path));
            xml.append("</jsp-property-group>");
        }
        return xml.append("</jsp-config></web-app>").toString();
    }

    private static void element(StringBuilder xml, String name, String text) {
        if (!text.isEmpty()) {
            String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
            xml.append("<%s>%s</%1$s>".formatted(name, escaped));
        }
    }
}
