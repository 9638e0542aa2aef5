package dev.wabi.deployer.scan;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.deployer.scan.AppScan.ApiUse;
import dev.wabi.deployer.scan.AppScan.Phase;
import dev.wabi.deployer.scan.ClassCode.Call;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Finds uses of what Servlet 2.4 lacks. Libraries hold code for containers of all ages, so in them it follows the calls
 * from what web.xml declares. It does not follow a call through an interface, or one that the caller can do without.
 */
public final class NewerCalls {
    private static final int EXAMPLES_PER_LIBRARY = 3;
    private static final Pattern START_METHOD =
            Pattern.compile("(<clinit>|<init>|init|contextInitialized)\\((Ljavax/servlet/\\w+;)?\\)V");
    private static final Pattern REQUEST_METHOD = Pattern.compile(
            "(service|do[A-Z]\\w+|requestInitialized|requestDestroyed|sessionCreated)\\(Ljavax/servlet/.*");

    /** A method as it runs on an object of the receiver's class, which may have inherited it. */
    private record Invocation(String receiver, String owner, String method) {}

    private final ClassIndex index;
    private final Map<String, Optional<ClassCode>> code = new HashMap<>();
    private final Map<String, Set<String>> lineages = new HashMap<>();
    private final Map<String, ApiLevel> levels = new HashMap<>();
    private final Set<Invocation> visited = new HashSet<>();
    private final Map<String, ApiUse> uses = new LinkedHashMap<>();

    public NewerCalls(ClassIndex index) {
        this.index = index;
    }

    /** @param components the classes that web.xml declares, with the time at which each is made */
    List<ApiUse> reachedFrom(Map<String, Phase> components) {
        for (Phase phase : Phase.values()) {
            components.forEach((component, made) -> {
                if (made == phase) {
                    noteSupertypes(component, phase);
                    follow(component, START_METHOD, phase);
                }
            });
        }
        components.keySet().forEach(component -> follow(component, REQUEST_METHOD, Phase.REQUEST));
        // Pages and frameworks call the app's own classes in ways that cannot be followed.
        index.classes().forEach((name, source) -> {
            if (source.isOwn()) {
                callsOf(name).filter(call -> !call.isOptional()).forEach(call -> note(name, call, Phase.REQUEST));
            }
        });
        return List.copyOf(uses.values());
    }

    /** One sentence for each library that has any call which the level lacks. This reads all the code. */
    public List<String> anywhereInLibraries(ApiLevel level) {
        Map<String, Set<String>> byLibrary = new LinkedHashMap<>();
        index.classes().forEach((name, source) -> {
            if (!source.isOwn() && !source.isShared()) {
                callsOf(name)
                        .filter(call -> levelOf(call).isAbove(level))
                        .forEach(call -> byLibrary
                                .computeIfAbsent(source.name(), key -> new LinkedHashSet<>())
                                .add(target(call) + " in " + place(name, call)));
            }
        });
        List<String> sentences = new ArrayList<>();
        byLibrary.forEach((library, calls) -> {
            int more = calls.size() - EXAMPLES_PER_LIBRARY;
            String examples = calls.stream().limit(EXAMPLES_PER_LIBRARY).collect(Collectors.joining(", "));
            sentences.add("%s calls what %s lacks: %s%s"
                    .formatted(library, level, examples, more > 0 ? " and " + more + " more" : ""));
        });
        return sentences;
    }

    private Stream<Call> callsOf(String name) {
        return index.read(name, ClassCode::of).stream()
                .flatMap(found -> found.methods().values().stream())
                .flatMap(List::stream);
    }

    private void follow(String component, Pattern entryPoints, Phase phase) {
        Deque<Invocation> pending = new ArrayDeque<>();
        for (String type : lineage(component)) {
            methods(type).keySet().stream()
                    .filter(entryPoints.asMatchPredicate())
                    .forEach(method -> pending.add(new Invocation(component, component, method)));
        }
        while (!pending.isEmpty()) {
            Invocation invocation = pending.remove();
            String declarer = visited.add(invocation) ? declarer(invocation.owner(), invocation.method()) : null;
            if (declarer == null) {
                continue;
            }
            for (Call call : methods(declarer).getOrDefault(invocation.method(), List.of())) {
                if (call.isOptional()) {
                    continue;
                }
                note(declarer, call, phase);
                if (index.classes().containsKey(call.owner())) {
                    noteSupertypes(call.owner(), phase);
                    String receiver = lineage(invocation.receiver()).contains(call.owner())
                            ? invocation.receiver()
                            : call.owner();
                    pending.add(new Invocation(receiver, call.isVirtual() ? receiver : call.owner(), call.method()));
                }
            }
        }
    }

    private void note(String caller, Call call, Phase phase) {
        ApiLevel level = levelOf(call);
        if (level != ApiLevel.SERVLET_2_4) {
            String verb = call.method().startsWith("<clinit>") ? " uses " : " calls ";
            add(caller, level, phase, place(caller, call) + verb + target(call));
        }
    }

    private void noteSupertypes(String name, Phase phase) {
        for (String type : lineage(name)) {
            if (PlatformTypes.isServletApi(type) && levelOfType(type) != ApiLevel.SERVLET_2_4) {
                add(name, ApiLevel.SERVLET_3, phase, name.replace('/', '.') + " is a " + type.replace('/', '.'));
            }
        }
    }

    private void add(String name, ApiLevel level, Phase phase, String text) {
        ClassIndex.Source source = index.classes().get(name);
        if (source != null) {
            uses.putIfAbsent(text, new ApiUse(source.name(), level, phase, text));
        }
    }

    private ApiLevel levelOfType(String type) {
        return levels.computeIfAbsent(
                type,
                key -> PlatformTypes.findBeforeServlet3(type).isPresent() ? ApiLevel.SERVLET_2_4 : ApiLevel.SERVLET_3);
    }

    private ApiLevel levelOf(Call call) {
        if (call.method().startsWith("<clinit>")) {
            return PlatformTypes.isServletApi(call.owner()) ? levelOfType(call.owner()) : ApiLevel.SERVLET_2_4;
        }
        if (lineage(call.owner()).stream().noneMatch(PlatformTypes::isServletApi)) {
            return ApiLevel.SERVLET_2_4;
        }
        return levels.computeIfAbsent(
                call.owner() + "." + call.method(), key -> lowestLevel(call.owner(), call.method()));
    }

    private ApiLevel lowestLevel(String owner, String method) {
        ApiLevel level = ApiLevel.SERVLET_3;
        for (String type : lineage(owner)) {
            if (PlatformTypes.ADDED_IN_2_5.equals(type + "." + method)) {
                level = ApiLevel.SERVLET_2_5;
            } else if (mayHave(type, method)) {
                return ApiLevel.SERVLET_2_4;
            }
        }
        return level;
    }

    private boolean mayHave(String type, String method) {
        if (index.classes().containsKey(type)) {
            return methods(type).containsKey(method);
        }
        return PlatformTypes.findBeforeServlet3(type)
                .map(found -> PlatformTypes.has(found, method))
                .orElse(!PlatformTypes.isServletApi(type));
    }

    private @Nullable String declarer(String owner, String method) {
        return lineage(owner).stream()
                .filter(type -> methods(type).containsKey(method))
                .findFirst()
                .orElse(null);
    }

    private Map<String, List<Call>> methods(String type) {
        return code.computeIfAbsent(type, key -> index.read(type, ClassCode::of))
                .map(ClassCode::methods)
                .orElse(Map.of());
    }

    private Set<String> lineage(String type) {
        return lineages.computeIfAbsent(type, index::lineage);
    }

    private static String target(Call call) {
        String owner = call.owner().replaceFirst(".*/", "");
        int open = call.method().indexOf('(');
        String name = call.method().substring(0, open);
        String parameters = Stream.of(Type.getArgumentTypes(call.method().substring(open)))
                .map(type -> type.getClassName().replaceFirst(".*\\.", ""))
                .collect(Collectors.joining(", "));
        return name.equals("<clinit>") ? owner : "%s.%s(%s)".formatted(owner, name, parameters);
    }

    private static String place(String caller, Call call) {
        return caller.replace('/', '.') + (call.line() > 0 ? " line " + call.line() : "");
    }
}
