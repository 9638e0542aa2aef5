package dev.wabi.jsp.jasper9;

import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.jasper.CompilerContext;
import dev.wabi.jsp.jasper.OptionHooks;
import dev.wabi.jsp.jasper.StartupProperties;
import java.io.IOException;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** The app as the compiler of Jasper 9 sees it. */
final class Jasper9Context extends CompilerContext {
    Jasper9Context(Translation translation) {
        super(translation, StampingCompiler.class);
        // Jasper 9 itself no longer reads the older spellings.
        boolean ofServer = Boolean.parseBoolean(StartupProperties.getProperty(OptionHooks.STRICT_QUOTES, "true"));
        options.put("strictQuoteEscaping", String.valueOf(OptionHooks.strictQuoteEscaping(ofServer)));
        options.putIfAbsent("genStringAsCharArray", options.getOrDefault("genStrAsCharArray", "false"));
    }

    @Override
    protected @Nullable Object answer(String method, String name) throws IOException {
        ServletContext app = translation.context();
        return switch (method) {
            case "getResource" -> {
                // Jasper reads implicit.tld and tagPlugins.xml from their URLs, and the stamp must know them too.
                translation.sources().openFile(name);
                yield super.answer(method, name);
            }
            case "getClassLoader" -> translation.classLoader();
            case "getEffectiveMajorVersion" -> app.getEffectiveMajorVersion();
            case "getEffectiveMinorVersion" -> app.getEffectiveMinorVersion();
            case "getJspConfigDescriptor" -> app.getJspConfigDescriptor();
            case "getServerInfo" -> app.getServerInfo();
            default -> super.answer(method, name);
        };
    }
}
