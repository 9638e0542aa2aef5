package dev.wabi.jsp.jasper6.patch;

import java.util.List;

/**
 * One change to Jasper's code.
 *
 * @param classes a pattern of the internal names of the classes to change
 * @param member the method or static field concerned, as {@code owner.name}, and then a method's parameter types
 * @param hook a static method, as {@code owner.name}
 */
record Patch(String classes, PatchKind kind, String member, String hook) {
    enum PatchKind {
        /** The hook is called in place of the method, with the receiver, if any, as its first argument. */
        REPLACE_CALL,
        /** The hook is given the field's value or the method's result, and returns the one to use. */
        FILTER_VALUE,
        /** The same for the first argument of a constructor, which is a string. */
        FILTER_ARGUMENT
    }

    private static final String HOOKS = "dev/wabi/jsp/jasper6/";
    private static final String COMPILER = "org/apache/jasper/compiler/";
    private static final String RUNTIME_LIBRARY = "org/apache/jasper/runtime/JspRuntimeLibrary";
    private static final String BEAN_RESOLVER = "javax/el/BeanELResolver";
    private static final String ANYWHERE = ".*";
    private static final String STRING = "Ljava/lang/String;";

    static final List<Patch> ALL = List.of(
            // What one app sets for the whole JVM must not reach the pages of another.
            replace(ANYWHERE, "java/lang/System.getProperty(" + STRING + ")", "StartupProperties.getProperty"),
            replace(ANYWHERE, "java/lang/System.getProperty(" + STRING + STRING + ")", "StartupProperties.getProperty"),
            replace(ANYWHERE, "java/lang/Boolean.getBoolean(" + STRING + ")", "StartupProperties.getBoolean"),
            replace(ANYWHERE, "java/lang/String.toUpperCase()", "TextHooks.toUpperCase"),
            useJdkFactory("javax/xml/parsers/DocumentBuilderFactory"),
            useJdkFactory("javax/xml/parsers/SAXParserFactory"),

            // Options for one app.
            filter(ANYWHERE, COMPILER + "AttributeParser.STRICT_QUOTE_ESCAPING", "OptionHooks.strictQuoteEscaping"),
            filter(ANYWHERE, COMPILER + "Generator.STRICT_GET_PROPERTY", "OptionHooks.strictGetProperty"),
            filter(ANYWHERE, COMPILER + "Generator.POOL_TAGS_WITH_EXTENDS", "OptionHooks.poolTagsWithExtends"),
            filter(ANYWHERE, "org/apache/el/parser/AstValue.COERCE_TO_ZERO", "OptionHooks.coerceToZero"),
            new Patch(
                    ANYWHERE,
                    PatchKind.FILTER_ARGUMENT,
                    COMPILER + "Node$TemplateText.<init>(" + STRING + "L" + COMPILER + "Mark;L" + COMPILER + "Node;)",
                    HOOKS + "OptionHooks.templateText"),

            // Beans of classes that their module does not export, or with default methods.
            replace(
                    BEAN_RESOLVER,
                    BEAN_RESOLVER + ".getMethod(Ljava/lang/Class;Ljava/lang/reflect/Method;)",
                    "BeanHooks.accessibleMethod"),
            replace(
                    BEAN_RESOLVER + "\\$BeanProperties",
                    "java/beans/Introspector.getBeanInfo(Ljava/lang/Class;)",
                    "BeanHooks.getBeanInfo"),
            filter(RUNTIME_LIBRARY, "java/beans/PropertyDescriptor.getReadMethod()", "BeanHooks.preferAccessible"),
            filter(RUNTIME_LIBRARY, "java/beans/PropertyDescriptor.getWriteMethod()", "BeanHooks.preferAccessible"),
            filter(
                    "org/apache/el/util/ReflectionUtil",
                    "java/lang/Class.getMethod(" + STRING + "[Ljava/lang/Class;)",
                    "BeanHooks.preferAccessible"),

            // Why a tag library in a jar cannot be read.
            replace(COMPILER + "TagLibraryInfoImpl", "java/lang/Exception.toString()", "TextHooks.describe"));

    private static Patch replace(String classes, String method, String hook) {
        return new Patch(classes, PatchKind.REPLACE_CALL, method, HOOKS + hook);
    }

    private static Patch filter(String classes, String member, String hook) {
        return new Patch(classes, PatchKind.FILTER_VALUE, member, HOOKS + hook);
    }

    private static Patch useJdkFactory(String type) {
        return new Patch(ANYWHERE, PatchKind.REPLACE_CALL, type + ".newInstance()", type + ".newDefaultInstance");
    }
}
