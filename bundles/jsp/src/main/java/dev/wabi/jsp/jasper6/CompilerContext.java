package dev.wabi.jsp.jasper6;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.descriptor.JspConfig.PropertyGroup;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.jsp.compile.Sources;
import dev.wabi.jsp.compile.Translation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.TreeMap;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/**
 * The app as Jasper's compiler sees it. Files are read through {@link Sources}, and web.xml is written from the model,
 * so that what the deployer has accepted cannot fail in a second parser.
 */
final class CompilerContext {
    private static final String WEB_XML = "/WEB-INF/web.xml";

    private final Translation translation;

    CompilerContext(Translation translation) {
        this.translation = translation;
    }

    static Translation translationOf(ServletContext context) {
        return (Translation) context.getAttribute(Translation.class.getName());
    }

    ServletConfig config() {
        Map<String, String> options = new TreeMap<>();
        // One write for a run of template text, not one for each line.
        options.put("mappedfile", "false");
        options.putAll(translation.options().values());
        options.put("trimSpaces", String.valueOf(translation.options().flag("trimSpaces", false)));
        // Jasper then asks about a tag file at each use, so that every user's stamp gets its sources.
        options.put("development", "true");
        options.put("compilerClassName", StampingCompiler.class.getName());
        // A proxy fits whichever version of the interface is exported.
        ServletContext context = (ServletContext) Proxy.newProxyInstance(
                CompilerContext.class.getClassLoader(),
                new Class<?>[] {ServletContext.class},
                (proxy, method, arguments) -> answer(method.getName(), arguments));
        return new CompilerConfig(options, context);
    }

    private @Nullable Object answer(String method, Object @Nullable [] arguments) throws IOException {
        Sources sources = translation.sources();
        String name = arguments == null ? "" : String.valueOf(arguments[0]);
        return switch (method) {
            case "getResource" -> name.equals(WEB_XML) ? webXmlUrl() : sources.locate(name);
            case "getResourceAsStream" -> sources.openFile(name);
            case "getResourcePaths" -> sources.list(name);
            case "getAttribute" ->
                Map.of(
                                Translation.class.getName(),
                                translation,
                                "javax.servlet.context.tempdir",
                                translation.classes().folder().toFile())
                        .get(name);
            // Without a real path Jasper asks for a stream, and without parameters it blocks external entities.
            case "getRealPath", "getInitParameter" -> null;
            default -> throw new UnsupportedOperationException("Jasper's compiler called ServletContext." + method);
        };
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

    private record CompilerConfig(Map<String, String> options, ServletContext context) implements ServletConfig {
        @Override
        public String getServletName() {
            return "jsp";
        }

        @Override
        public ServletContext getServletContext() {
            return context;
        }

        @Override
        public @Nullable String getInitParameter(String name) {
            return options.get(name);
        }

        @Override
        public Enumeration<String> getInitParameterNames() {
            return Collections.enumeration(options.keySet());
        }
    }
}
