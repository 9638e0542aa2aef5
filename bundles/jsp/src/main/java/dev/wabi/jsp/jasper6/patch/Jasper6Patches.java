package dev.wabi.jsp.jasper6.patch;

import static dev.wabi.jsp.patch.Patch.ANYWHERE;
import static dev.wabi.jsp.patch.Patch.COMPILER;
import static dev.wabi.jsp.patch.Patch.STRING;
import static dev.wabi.jsp.patch.Patch.filter;
import static dev.wabi.jsp.patch.Patch.replace;
import static dev.wabi.jsp.patch.Patch.useJdkFactory;

import dev.wabi.jsp.patch.JasperPatcher;
import dev.wabi.jsp.patch.Patch;
import dev.wabi.jsp.patch.Patch.PatchKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** What the build changes in Jasper 6, besides {@link Patch#OF_BOTH_LINES}. */
public final class Jasper6Patches {
    private static final String BEAN_RESOLVER = "javax/el/BeanELResolver";

    private static final List<Patch> PATCHES = List.of(
            // What one app sets for the whole JVM must not reach the pages of another.
            replace(ANYWHERE, "java/lang/String.toUpperCase()", "jasper/TextHooks.toUpperCase"),
            useJdkFactory("javax/xml/parsers/DocumentBuilderFactory"),

            // Options for one app.
            filter(
                    ANYWHERE,
                    COMPILER + "AttributeParser.STRICT_QUOTE_ESCAPING",
                    "jasper/OptionHooks.strictQuoteEscaping"),
            filter(ANYWHERE, "org/apache/el/parser/AstValue.COERCE_TO_ZERO", "jasper/OptionHooks.coerceToZero"),
            new Patch(
                    ANYWHERE,
                    PatchKind.FILTER_ARGUMENT,
                    COMPILER + "Node$TemplateText.<init>(" + STRING + "L" + COMPILER + "Mark;L" + COMPILER + "Node;)",
                    Patch.HOOKS + "jasper/OptionHooks.templateText"),

            // Beans of classes that their module does not export.
            replace(
                    BEAN_RESOLVER,
                    BEAN_RESOLVER + ".getMethod(Ljava/lang/Class;Ljava/lang/reflect/Method;)",
                    "jasper/BeanHooks.accessibleMethod"),
            filter(
                    "org/apache/el/util/ReflectionUtil",
                    "java/lang/Class.getMethod(" + STRING + "[Ljava/lang/Class;)",
                    "jasper/BeanHooks.preferAccessible"),
            replace(
                    "org/apache/jasper/runtime/JspWriterImpl",
                    "javax/servlet/ServletResponse.getWriter()",
                    "jasper6/WriterHooks.getWriter"),

            // Why a tag library in a jar cannot be read.
            replace(COMPILER + "TagLibraryInfoImpl", "java/lang/Exception.toString()", "jasper/TextHooks.describe"));

    private Jasper6Patches() {}

    /** @param arguments the folder of the module's classes */
    public static void main(String[] arguments) throws IOException {
        new JasperPatcher(Path.of(arguments[0]), PATCHES).run("jasper6", List.of());
    }
}
