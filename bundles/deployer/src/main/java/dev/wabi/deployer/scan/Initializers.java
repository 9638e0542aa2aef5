package dev.wabi.deployer.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.deployer.archive.ClassPathEntry;
import dev.wabi.deployer.scan.AppScan.Initializer;
import dev.wabi.deployer.scan.ClassIndex.Source;
import dev.wabi.deployer.support.Bundles;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;

/** Finds the ServletContainerInitializers of an app, and the classes that each would be given (Servlet 3.0, 8.2.4). */
final class Initializers {
    private static final Pattern GUARDING_CALL = Pattern.compile("(addFilter|setServletSecurity)\\(.*");

    private final ClassIndex index;
    private final Set<Source> sources;
    private final boolean areRun;
    private final Map<String, Optional<Class<?>>> platformTypes = new HashMap<>();

    /**
     * @param sources those that the ordering of the fragments leaves in
     * @param areRun whether the level runs initializers, which then need their classes
     */
    Initializers(ClassIndex index, Set<Source> sources, boolean areRun) {
        this.areRun = areRun;
        this.index = index;
        this.sources = sources;
    }

    /** @param api {@code javax} or {@code jakarta} */
    List<Initializer> find(String api) throws IOException {
        Map<String, Initializer> found = new LinkedHashMap<>();
        String service = "META-INF/services/" + api + ".servlet.ServletContainerInitializer";
        for (Dependency dependency : index.dependencies()) {
            Bundle bundle = dependency.wiring().getBundle();
            URL file = bundle.getEntry(service);
            try (InputStream in = file == null ? InputStream.nullInputStream() : file.openStream()) {
                String source = "the bundle " + Bundles.name(bundle);
                providersIn(in.readAllBytes())
                        .filter(dependency::shows)
                        .forEach(name -> found.computeIfAbsent(name, key -> describe(source, false, key, api)));
            }
        }
        for (Source source : sources) {
            ClassPathEntry.Bytes file = source.entry().read(service);
            providersIn(file == null ? new byte[0] : file.content())
                    .forEach(name ->
                            found.computeIfAbsent(name, key -> describe(source.name(), source.isOwn(), key, api)));
        }
        return List.copyOf(found.values());
    }

    private static Stream<String> providersIn(byte[] serviceFile) {
        return new String(serviceFile, UTF_8)
                .lines()
                .map(line -> line.replaceFirst("#.*", "").replace("\uFEFF", "").strip())
                .filter(name -> !name.isEmpty());
    }

    private Initializer describe(String source, boolean isOwnSource, String className, String api) {
        String name = className.replace('.', '/');
        List<String> types = index.header(name)
                .map(header -> header.annotations().get(api + "/servlet/annotation/HandlesTypes"))
                .map(elements -> elements.get("value"))
                .orElse(List.of());
        List<String> candidates = types.isEmpty()
                ? List.of()
                : index.classes().entrySet().stream()
                        .filter(type -> sources.contains(type.getValue()))
                        .map(Map.Entry::getKey)
                        .toList();
        List<String> handled = candidates.stream()
                .filter(type -> areRun && isHandled(type, types))
                .toList();
        boolean handsOverContext = types.stream().anyMatch(this::takesContext);
        List<String> users = new ArrayList<>();
        if (isOwnSource || isOwn(name)) {
            users.add(name);
        }
        for (String type :
                candidates.stream().filter(type -> isOneOf(type, types)).toList()) {
            // An app of several modules has its own start-up classes in jars too.
            boolean isStarted =
                    index.header(type).filter(ClassHeader::isConcrete).isPresent()
                            && (isOwn(type) || !organisation(type).equals(organisation(name)));
            if (handsOverContext ? isStarted : isOwn(type)) {
                users.add(type);
            }
        }
        boolean mayGuard = !users.isEmpty()
                && (users.contains(name)
                        || handsOverContext
                        || users.stream().anyMatch(this::addsGuards)
                        || index.classes().entrySet().stream()
                                .anyMatch(type -> type.getValue().name().equals(source) && addsGuards(type.getKey())));
        return new Initializer(source, className, dotted(handled), dotted(users), mayGuard);
    }

    /** As on Tomcat, an annotation counts on a class, a field or a method, but not on another annotation. */
    private boolean isHandled(String name, List<String> types) {
        ClassHeader header = index.header(name).orElse(null);
        return header != null
                && !header.isAnnotation()
                && (isOneOf(name, types)
                        || types.stream().anyMatch(header.memberAnnotations()::contains)
                        || inheritsThroughPlatform(name, types));
    }

    /** The class path does not tell that an HttpServlet is a Servlet. */
    private boolean inheritsThroughPlatform(String name, List<String> types) {
        return types.stream()
                .flatMap(type -> platformType(type).stream())
                .anyMatch(wanted -> index.lineage(name).stream()
                        .flatMap(type -> platformType(type).stream())
                        .anyMatch(wanted::isAssignableFrom));
    }

    private Optional<Class<?>> platformType(String name) {
        return index.classes().containsKey(name)
                ? Optional.empty()
                : platformTypes.computeIfAbsent(name, PlatformTypes::find);
    }

    private boolean isOneOf(String name, List<String> types) {
        Set<String> annotations =
                index.header(name).map(header -> header.annotations().keySet()).orElse(Set.of());
        Set<String> lineage = index.lineage(name);
        return types.stream()
                .anyMatch(type -> annotations.contains(type) || (!type.equals(name) && lineage.contains(type)));
    }

    private boolean takesContext(String type) {
        return index.read(type, ClassCode::of).stream()
                .flatMap(code -> code.methods().keySet().stream())
                .anyMatch(method -> method.matches(".*/servlet/ServletContext;.*\\).*"));
    }

    private boolean addsGuards(String type) {
        return index.read(type, ClassCode::of).stream()
                .flatMap(code -> code.methods().values().stream())
                .flatMap(List::stream)
                .anyMatch(call -> PlatformTypes.isServletApi(call.owner())
                        && GUARDING_CALL.matcher(call.method()).matches());
    }

    private boolean isOwn(String type) {
        Source source = index.classes().get(type);
        return source != null && source.isOwn();
    }

    /** Such as {@code org/springframework}. */
    private static String organisation(String type) {
        return type.replaceFirst("^([^/]*/[^/]*).*", "$1");
    }

    private static List<String> dotted(List<String> names) {
        return names.stream().map(name -> name.replace('/', '.')).toList();
    }
}
