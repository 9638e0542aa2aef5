package dev.wabi.deployer.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.deployer.archive.ClassPathEntry;
import dev.wabi.deployer.scan.AppScan.Initializer;
import dev.wabi.deployer.scan.ClassIndex.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the ServletContainerInitializers of an app, and the classes that each would be given (Servlet 3.0, 8.2.4). */
final class Initializers {
    private static final Pattern GUARDING_CALL = Pattern.compile("(addFilter|setServletSecurity)\\(.*");

    private final ClassIndex index;
    private final Set<Source> sources;

    /** @param sources those that the ordering of the fragments leaves in */
    Initializers(ClassIndex index, Set<Source> sources) {
        this.index = index;
        this.sources = sources;
    }

    /** @param api {@code javax} or {@code jakarta} */
    List<Initializer> find(String api) throws IOException {
        Map<String, Initializer> found = new LinkedHashMap<>();
        for (Source source : sources) {
            ClassPathEntry.Bytes file =
                    source.entry().read("META-INF/services/" + api + ".servlet.ServletContainerInitializer");
            String text = file == null ? "" : new String(file.content(), UTF_8);
            text.lines()
                    .map(line ->
                            line.replaceFirst("#.*", "").replace("\uFEFF", "").strip())
                    .filter(name -> !name.isEmpty())
                    .forEach(name -> found.computeIfAbsent(name, key -> describe(source, name.replace('.', '/'), api)));
        }
        return List.copyOf(found.values());
    }

    private Initializer describe(Source source, String name, String api) {
        List<String> types = index.header(name)
                .map(header -> header.annotations().get(api + "/servlet/annotation/HandlesTypes"))
                .map(elements -> elements.get("value"))
                .orElse(List.of());
        List<String> handled = types.isEmpty()
                ? List.of()
                : index.classes().entrySet().stream()
                        .filter(type -> sources.contains(type.getValue()) && isHandled(type.getKey(), types))
                        .map(Map.Entry::getKey)
                        .toList();
        boolean handsOverContext = types.stream().anyMatch(this::takesContext);
        List<String> users = new ArrayList<>();
        if (source.isOwn() || isOwn(name)) {
            users.add(name);
        }
        for (String type : handled) {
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
                                .anyMatch(type ->
                                        type.getValue().name().equals(source.name()) && addsGuards(type.getKey())));
        return new Initializer(source.name(), name.replace('/', '.'), dotted(handled), dotted(users), mayGuard);
    }

    private boolean isHandled(String name, List<String> types) {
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
