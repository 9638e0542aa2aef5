package dev.wabi.jsp.jasper9.patch;

import static dev.wabi.jsp.patch.Patch.ANYWHERE;
import static dev.wabi.jsp.patch.Patch.COMPILER;
import static dev.wabi.jsp.patch.Patch.STRING;
import static dev.wabi.jsp.patch.Patch.filter;
import static dev.wabi.jsp.patch.Patch.replace;

import dev.wabi.jsp.patch.JasperPatcher;
import dev.wabi.jsp.patch.Patch;
import dev.wabi.jsp.patch.Patch.PatchKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** What the build changes in Jasper 9, besides {@link Patch#OF_BOTH_LINES}. */
public final class Jasper9Patches {
    private static final String STAX = "javax/xml/stream/XMLInputFactory";
    private static final String HOOKS = "jasper9/Jasper9Hooks.";

    private static final List<Patch> PATCHES = List.of(
            // What one app sets for the whole JVM must not reach the pages of another.
            replace(ANYWHERE, "java/lang/Integer.getInteger(" + STRING + "I)", "jasper/StartupProperties.getInteger"),
            new Patch(ANYWHERE, PatchKind.REPLACE_CALL, STAX + ".newFactory()", STAX + ".newDefaultFactory"),

            // Options for one app.
            filter(ANYWHERE, COMPILER + "Parser.STRICT_WHITESPACE", "jasper/OptionHooks.strictWhitespace"),
            filter(ANYWHERE, "org/apache/el/lang/ELSupport.COERCE_TO_ZERO", "jasper/OptionHooks.coerceToZero"),

            // An app's own EL implementation, which may be of an older version, does not run its pages.
            replace("org/apache/jasper/.*", "javax/el/ExpressionFactory.newInstance()", HOOKS + "expressionFactory"),
            replace(
                    "(?!javax/el/EL(Processor|Manager)).*",
                    "javax/el/ELManager.getExpressionFactory()",
                    HOOKS + "expressionFactory"),

            // An app that brings a Jasper names this initializer, whose work Wabi has done.
            new Patch(
                    ANYWHERE,
                    PatchKind.SKIP_BODY,
                    "org/apache/jasper/servlet/JasperInitializer.onStartup(Ljava/util/Set;Ljavax/servlet/ServletContext;)",
                    ""),

            // Only a client's own request is held to GET, HEAD and POST.
            new Patch(
                    COMPILER + "Generator",
                    PatchKind.REPLACE_TEXT,
                    "if (!javax.servlet.DispatcherType.ERROR.equals(request.getDispatcherType())) {",
                    "if (javax.servlet.DispatcherType.REQUEST.equals(request.getDispatcherType())) {"),
            replace(
                    "org/apache/tomcat/util/descriptor/DigesterFactory",
                    "org/apache/tomcat/util/digester/Digester.setEntityResolver(Lorg/xml/sax/EntityResolver;)",
                    HOOKS + "readEntitiesAsEmpty"),
            replace(COMPILER + "Compiler", "java/io/File.setLastModified(J)", HOOKS + "keepDate"));

    private Jasper9Patches() {}

    /** @param arguments the folder of the module's classes */
    public static void main(String[] arguments) throws IOException {
        new JasperPatcher(Path.of(arguments[0]), PATCHES)
                .run("jasper9", List.of("org/apache/tomcat/util/digester/Rule"));
    }
}
