package dev.wabi.jsp.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.descriptor.JspConfig.PropertyGroup;
import dev.wabi.api.descriptor.WebDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.Path;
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
final class JasperView {
    private static final String WEB_XML = "/WEB-INF/web.xml";

    private final Map<String, String> options = new TreeMap<>();
    private final String webXml;
    private final Path output;

    JasperView(AppDefinition app, Map<String, String> appOptions, Path output) {
        this.output = output;
        webXml = webXml(app.descriptor());
        // One write for a run of template text, not one for each line.
        options.put("mappedfile", "false");
        options.putAll(appOptions);
        options.remove("scratchdir");
        options.put("development", "false");
        options.put("compilerSourceVM", "1.8");
        options.put("compilerTargetVM", "1.8");
        options.put("compilerClassName", StampingCompiler.class.getName());
    }

    /** All that shapes a compiled page besides its sources. */
    String settings() {
        return options + webXml;
    }

    ServletConfig config(Sources sources) {
        // A proxy fits whichever version of the interface is exported.
        ServletContext context = (ServletContext) Proxy.newProxyInstance(
                JasperView.class.getClassLoader(),
                new Class<?>[] {ServletContext.class},
                (proxy, method, arguments) -> answer(method.getName(), arguments, sources));
        return new Config(options, context);
    }

    private @Nullable Object answer(String method, Object @Nullable [] arguments, Sources sources) throws IOException {
        String name = arguments == null ? "" : String.valueOf(arguments[0]);
        return switch (method) {
            case "getResource" -> name.equals(WEB_XML) ? webXmlUrl() : sources.locate(name);
            case "getResourceAsStream" -> sources.openFile(name);
            case "getResourcePaths" -> sources.list(name);
            case "getAttribute" ->
                Map.of(Sources.class.getName(), sources, "javax.servlet.context.tempdir", output.toFile())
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
                        return new ByteArrayInputStream(webXml.getBytes(UTF_8));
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

    private record Config(Map<String, String> options, ServletContext context) implements ServletConfig {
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
