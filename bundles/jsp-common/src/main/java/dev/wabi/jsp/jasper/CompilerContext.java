package dev.wabi.jsp.jasper;

import dev.wabi.jsp.compile.Sources;
import dev.wabi.jsp.compile.Translation;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** The app as Jasper's compiler sees it during one translation. Files are read through {@link Sources}. */
public abstract class CompilerContext implements ServletConfig {
    protected final Translation translation;
    protected final Map<String, String> options = new TreeMap<>();
    private final Map<String, Object> attributes = new HashMap<>();
    private final ServletContext context;

    /** @param compiler the subclass of Jasper's compiler that is to be used */
    protected CompilerContext(Translation translation, Class<?> compiler) {
        this.translation = translation;
        // One write for a run of template text, not one for each line.
        options.put("mappedfile", "false");
        options.putAll(translation.options().values());
        // Jasper then asks about a tag file at each use, so that every user's stamp gets its sources.
        options.put("development", "true");
        options.put("compilerClassName", compiler.getName());
        attributes.put(Translation.class.getName(), translation);
        attributes.put(
                "javax.servlet.context.tempdir", translation.classes().folder().toFile());
        // A proxy fits whichever version of the interface is exported.
        context = (ServletContext) Proxy.newProxyInstance(
                CompilerContext.class.getClassLoader(),
                new Class<?>[] {ServletContext.class},
                (proxy, method, arguments) -> {
                    String name = arguments == null ? "" : String.valueOf(arguments[0]);
                    return method.getName().equals("setAttribute")
                            ? attributes.put(name, arguments[1])
                            : answer(method.getName(), name);
                });
    }

    public static Translation translationOf(ServletContext context) {
        return (Translation) context.getAttribute(Translation.class.getName());
    }

    /** What a method of ServletContext returns; the name is its first argument, if it has one. */
    protected @Nullable Object answer(String method, String name) throws IOException {
        Sources sources = translation.sources();
        return switch (method) {
            case "getResource" -> sources.locate(name);
            case "getResourceAsStream" -> sources.openFile(name);
            case "getResourcePaths" -> sources.list(name);
            case "getAttribute" -> attributes.get(name);
            // Without a real path Jasper asks for a stream, and without parameters it blocks external entities.
            case "getRealPath", "getInitParameter" -> null;
            default -> throw new UnsupportedOperationException("Jasper's compiler called ServletContext." + method);
        };
    }

    @Override
    public final String getServletName() {
        return "jsp";
    }

    @Override
    public final ServletContext getServletContext() {
        return context;
    }

    @Override
    public final @Nullable String getInitParameter(String name) {
        return options.get(name);
    }

    @Override
    public final Enumeration<String> getInitParameterNames() {
        return Collections.enumeration(options.keySet());
    }
}
