package dev.wabi.jsp.patch;

import java.util.List;

/**
 * One change to Jasper's code.
 *
 * @param classes a pattern of the internal names of the classes to change
 * @param member the method or static field concerned, as {@code owner.name}, and then a method's parameter types
 * @param hook a static method, as {@code owner.name}
 */
public record Patch(String classes, PatchKind kind, String member, String hook) {
    public enum PatchKind {
        /** The hook is called in place of the method, with the receiver, if any, as its first argument. */
        REPLACE_CALL,
        /** The hook is given the field's value or the method's result, and returns the one to use. */
        FILTER_VALUE,
        /** The same for the first argument of a constructor, which is a string. */
        FILTER_ARGUMENT,
        /** The member is a string constant, and the hook is the text to use in its place. */
        REPLACE_TEXT,
        /** The method, which has no result, returns at once. There is no hook. */
        SKIP_BODY
    }

    public static final String HOOKS = "dev/wabi/jsp/";
    public static final String COMPILER = "org/apache/jasper/compiler/";
    public static final String ANYWHERE = ".*";
    public static final String STRING = "Ljava/lang/String;";
    private static final String RUNTIME_LIBRARY = "org/apache/jasper/runtime/JspRuntimeLibrary";

    public static final List<Patch> OF_BOTH_LINES = List.of(
            // What one app sets for the whole JVM must not reach the pages of another.
            replace(ANYWHERE, "java/lang/System.getProperty(" + STRING + ")", "jasper/StartupProperties.getProperty"),
            replace(
                    ANYWHERE,
                    "java/lang/System.getProperty(" + STRING + STRING + ")",
                    "jasper/StartupProperties.getProperty"),
            replace(ANYWHERE, "java/lang/Boolean.getBoolean(" + STRING + ")", "jasper/StartupProperties.getBoolean"),
            useJdkFactory("javax/xml/parsers/SAXParserFactory"),

            // Options for one app.
            filter(ANYWHERE, COMPILER + "Generator.STRICT_GET_PROPERTY", "jasper/OptionHooks.strictGetProperty"),
            filter(ANYWHERE, COMPILER + "Generator.POOL_TAGS_WITH_EXTENDS", "jasper/OptionHooks.poolTagsWithExtends"),

            // Beans of classes that their module does not export, or with default methods.
            replace(
                    "javax/el/BeanELResolver\\$BeanProperties",
                    "java/beans/Introspector.getBeanInfo(Ljava/lang/Class;)",
                    "jasper/BeanHooks.getBeanInfo"),
            filter(
                    RUNTIME_LIBRARY,
                    "java/beans/PropertyDescriptor.getReadMethod()",
                    "jasper/BeanHooks.preferAccessible"),
            filter(
                    RUNTIME_LIBRARY,
                    "java/beans/PropertyDescriptor.getWriteMethod()",
                    "jasper/BeanHooks.preferAccessible"));

    /** @param hook its owner is named from the package {@code dev.wabi.jsp} */
    public static Patch replace(String classes, String method, String hook) {
        return new Patch(classes, PatchKind.REPLACE_CALL, method, HOOKS + hook);
    }

    public static Patch filter(String classes, String member, String hook) {
        return new Patch(classes, PatchKind.FILTER_VALUE, member, HOOKS + hook);
    }

    public static Patch useJdkFactory(String type) {
        return new Patch(ANYWHERE, PatchKind.REPLACE_CALL, type + ".newInstance()", type + ".newDefaultInstance");
    }
}
