package dev.wabi.api.descriptor;

import static java.util.Map.entry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which of the options of Tomcat 9's Jasper hold on one line of Jasper. An app gives them as init parameters of Jasper's servlet, and
 * those that Tomcat reads from system properties also as context parameters.
 */
public final class JasperOptions {
    public static final String SERVLET_CLASS = "org.apache.jasper.servlet.JspServlet";

    private static final int OLDEST_JAVA = 8;
    private static final String JASPER = "org.apache.jasper.";
    private static final String EL = "org.apache.el.";
    private static final String BOOLEAN = "true|false";
    private static final String COUNT = "[1-9]\\d{0,6}";
    private static final String JAVA_NAME = "[\\w$.]+";
    private static final String NO_LIMIT = "0|-\\d+";
    private static final String ANY = "(?s).*";
    private static final String NONE = "(?!)";
    private static final String ECLIPSE = "Wabi compiles with the Eclipse compiler, in its own process";
    private static final String RELOAD = "with jsp.reload=true each request checks its page for edits";
    private static final String LOADED = "a page stays loaded until it is edited or its app stops";
    private static final String FIXED = "Wabi always uses the default";

    /**
     * @param values a pattern of the values that hold
     * @param otherwise what Wabi does in place of the others
     */
    private record Rule(String values, String otherwise) {}

    private static final Rule SWITCH = new Rule(BOOLEAN, "it must be true or false");
    private static final Rule SIZE = new Rule(COUNT, "it must be a positive number");
    private static final Rule NAME = new Rule(JAVA_NAME, "it must be a Java name");
    private static final Rule TEXT = new Rule(ANY, "");
    private static final Rule JAVA_LEVEL = new Rule("(1\\.)?\\d{1,3}", "it must be a Java version, such as 17");
    private static final Rule UNSUPPORTED = new Rule(NONE, FIXED);

    private static final Map<String, Rule> FOR_APP = Map.ofEntries(
            entry("checkInterval", new Rule(NO_LIMIT, RELOAD)),
            entry("classdebuginfo", SWITCH),
            entry("classpath", new Rule(NONE, "put the jars in WEB-INF/lib, or in lib/ of the base folder")),
            entry("compiler", new Rule(NONE, ECLIPSE)),
            entry("compilerClassName", new Rule(NONE, ECLIPSE)),
            entry("compilerSourceVM", JAVA_LEVEL),
            entry("compilerTargetVM", JAVA_LEVEL),
            entry("development", SWITCH),
            entry("displaySourceFragment", new Rule("false", "the log quotes the source, and exceptions never do")),
            entry("dumpSmap", SWITCH),
            entry("enablePooling", SWITCH),
            entry("engineOptionsClass", new Rule(NONE, "give each option as an init parameter")),
            entry("errorOnUseBeanInvalidClassAttribute", SWITCH),
            entry("fork", new Rule("false", ECLIPSE)),
            entry("genStrAsCharArray", SWITCH),
            entry("genStringAsCharArray", SWITCH),
            entry("ieClassId", TEXT),
            entry("javaEncoding", TEXT),
            entry("jspIdleTimeout", new Rule(NO_LIMIT, LOADED)),
            entry("keepgenerated", SWITCH),
            entry("mappedfile", SWITCH),
            entry("maxLoadedJsps", new Rule(NO_LIMIT, LOADED)),
            entry("modificationTestInterval", new Rule("0", RELOAD)),
            entry("quoteAttributeEL", new Rule("true", "escape the quotes of EL in an attribute, as JSP.1.6 says")),
            entry("recompileOnFail", new Rule(NONE, "a failed page is tried again after an edit or two seconds")),
            entry("scratchdir", new Rule(NONE, "compiled pages lie in jsp/ in the app's work folder")),
            entry("strictQuoteEscaping", SWITCH),
            entry("suppressSmap", SWITCH),
            entry("trimSpaces", new Rule(BOOLEAN + "|single", "use true, false or single")),
            entry("useNonstandardTagOptimizations", new Rule(NONE, "it needs --servlet-api 4.0")),
            entry("xpoweredBy", SWITCH),
            entry(JASPER + "compiler.Generator.POOL_TAGS_WITH_EXTENDS", SWITCH),
            entry(JASPER + "compiler.Generator.STRICT_GET_PROPERTY", SWITCH),
            entry(JASPER + "compiler.Parser.STRICT_QUOTE_ESCAPING", SWITCH),
            entry(JASPER + "compiler.Parser.STRICT_WHITESPACE", new Rule("false", "attributes need no space between")),
            entry(JASPER + "runtime.BodyContentImpl.BUFFER_SIZE", new Rule("512", "a tag's buffer grows from 512")),
            entry(
                    JASPER + "Constants.USE_INSTANCE_MANAGER_FOR_TAGS",
                    new Rule("false", "a page makes its tags itself")),
            entry(JASPER + "XML_BLOCK_EXTERNAL", new Rule("true", "external entities are never read")),
            entry(JASPER + "XML_VALIDATE_TLD", new Rule("false", "a TLD is not validated against its schema")),
            entry(EL + "GET_CLASSLOADER_USE_PRIVILEGED", new Rule("false", "Wabi runs without a security manager")),
            entry(EL + "parser.COERCE_TO_ZERO", SWITCH));

    /** These shape caches and code that all apps share. */
    private static final Map<String, Rule> FOR_SERVER = Map.ofEntries(
            entry(JASPER + "compiler.Generator.VAR_EXPRESSIONFACTORY", NAME),
            entry(JASPER + "runtime.BodyContentImpl.LIMIT_BUFFER", SWITCH),
            entry(JASPER + "runtime.JspFactoryImpl.POOL_SIZE", SIZE),
            entry(JASPER + "runtime.JspFactoryImpl.USE_POOL", SWITCH),
            entry(JASPER + "Constants.JSP_SERVLET_BASE", NAME),
            entry(JASPER + "Constants.SERVICE_METHOD_NAME", NAME),
            entry(JASPER + "Constants.TEMP_VARIABLE_NAME_PREFIX", NAME),
            entry(EL + "BeanELResolver.CACHE_SIZE", SIZE),
            entry(EL + "ExpressionBuilder.CACHE_SIZE", SIZE),
            entry(EL + "parser.SKIP_IDENTIFIER_CHECK", SWITCH));

    /** Parameters of one servlet, which its pages read as they run. */
    private static final Set<String> OF_SERVLET = Set.of("jspFile", "tagpoolClassName", "tagpoolMaxSize");

    public static final JasperOptions JASPER_6 =
            new JasperOptions(Map.of(), Map.of(JASPER + "compiler.Generator.VAR_ANNOTATIONPROCESSOR", NAME));

    public static final JasperOptions JASPER_9 = new JasperOptions(
            Map.ofEntries(
                    entry("quoteAttributeEL", SWITCH),
                    entry("trimSpaces", new Rule(BOOLEAN + "|single|extended", "use true, false, single or extended")),
                    entry("useNonstandardTagOptimizations", TEXT),
                    entry(JASPER + "compiler.Parser.STRICT_WHITESPACE", SWITCH)),
            Map.ofEntries(
                    entry(JASPER + "compiler.Generator.VAR_INSTANCEMANAGER", NAME),
                    entry(JASPER + "runtime.BodyContentImpl.BUFFER_SIZE", SIZE),
                    entry(JASPER + "Constants.USE_INSTANCE_MANAGER_FOR_TAGS", SWITCH)));

    private final Map<String, Rule> forApp = new HashMap<>(FOR_APP);
    private final Map<String, Rule> forServer = new HashMap<>(FOR_SERVER);

    /** An option without effect, with a sentence that says what Wabi does in its place. */
    public record IgnoredOption(int line, String text) {}

    /** @param ownForApp where this line differs from the common rules */
    private JasperOptions(Map<String, Rule> ownForApp, Map<String, Rule> ownForServer) {
        forApp.putAll(ownForApp);
        forServer.putAll(ownForServer);
    }

    /** Whether Tomcat would read an option of this name from the system properties. */
    public static boolean isPropertyName(String name) {
        return name.startsWith(JASPER) || name.startsWith(EL);
    }

    /** The option's own spelling of a name in any letter case. */
    public String spelling(String name) {
        return Stream.concat(forApp.keySet().stream(), forServer.keySet().stream())
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElse(name);
    }

    /** The options that a descriptor gives, whether or not they hold. */
    public static Map<String, String> declaredIn(WebDescriptor descriptor) {
        Map<String, String> options = new LinkedHashMap<>(descriptor.contextParams());
        options.keySet().removeIf(name -> !isPropertyName(name));
        servlets(descriptor).findFirst().ifPresent(servlet -> options.putAll(servlet.initParams()));
        options.keySet().removeAll(OF_SERVLET);
        return options;
    }

    public List<IgnoredOption> ignoredIn(WebDescriptor descriptor) {
        List<ServletDefinition> servlets = servlets(descriptor).toList();
        Map<String, String> options = declaredIn(descriptor);
        List<IgnoredOption> ignored = new ArrayList<>();
        options.forEach((name, value) -> whyIgnored(name, value).ifPresent(text -> {
            boolean ofServlet =
                    !servlets.isEmpty() && servlets.get(0).initParams().containsKey(name);
            ignored.add(new IgnoredOption(ofServlet ? servlets.get(0).line() : 0, text));
        }));
        servlets.stream()
                .skip(1)
                .forEach(other -> other.initParams().forEach((name, value) -> {
                    if (!OF_SERVLET.contains(name) && !value.equals(options.get(name))) {
                        String reason =
                                "the options of the servlet " + servlets.get(0).name() + " hold for all pages";
                        ignored.add(new IgnoredOption(other.line(), sentence(name, value, reason)));
                    }
                }));
        return ignored;
    }

    /** Empty if an app can have this option with this value. */
    public Optional<String> whyIgnored(String name, String value) {
        if (forServer.containsKey(name)) {
            return Optional.of(sentence(name, value, "it holds for all apps, so give it with -D in JAVA_OPTS"));
        }
        return whyIgnoredAsSystemProperty(name, value);
    }

    /** Empty if the server can be started with this system property. */
    public Optional<String> whyIgnoredAsSystemProperty(String name, String value) {
        Rule unknown = isPropertyName(name) ? UNSUPPORTED : new Rule(NONE, "Jasper has no option of this name");
        Rule rule = forServer.getOrDefault(name, forApp.getOrDefault(name, unknown));
        if (!value.matches("(?i)" + rule.values())) {
            return Optional.of(sentence(name, value, rule.otherwise()));
        }
        if (rule.equals(JAVA_LEVEL) && javaLevel(value) != feature(value)) {
            String range = OLDEST_JAVA + " to " + Runtime.version().feature();
            return Optional.of(
                    sentence(name, value, "this JVM takes Java " + range + ", so " + javaLevel(value) + " is used"));
        }
        return Optional.empty();
    }

    /** The nearest level that pages can have on this JVM, for a value of {@code compilerSourceVM}. */
    public static int javaLevel(String version) {
        int wanted = version.matches(JAVA_LEVEL.values()) ? feature(version) : OLDEST_JAVA;
        return Math.max(OLDEST_JAVA, Math.min(wanted, Runtime.version().feature()));
    }

    private static int feature(String version) {
        return Integer.parseInt(version.substring(version.indexOf('.') + 1));
    }

    /** The one whose options count comes first. */
    private static Stream<ServletDefinition> servlets(WebDescriptor descriptor) {
        return descriptor.servlets().stream()
                .filter(servlet -> SERVLET_CLASS.equals(servlet.className()))
                .sorted(Comparator.comparing(servlet -> !servlet.name().equals("jsp")));
    }

    private static String sentence(String name, String value, String reason) {
        return ("the JSP option " + name + "=" + value + " is ignored: " + reason).replaceAll("\\p{Cntrl}+", " ");
    }
}
