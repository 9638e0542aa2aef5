package dev.wabi.deployer.scan;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.archive.ClassPathEntry;
import dev.wabi.deployer.descriptor.DescriptorOutline;
import dev.wabi.deployer.descriptor.ParsedDescriptor;
import dev.wabi.deployer.scan.AppScan.Annotated;
import dev.wabi.deployer.scan.AppScan.ApiUse;
import dev.wabi.deployer.scan.AppScan.Fragment;
import dev.wabi.deployer.scan.AppScan.Initializer;
import dev.wabi.deployer.scan.AppScan.Jar;
import dev.wabi.deployer.scan.AppScan.Phase;
import dev.wabi.deployer.scan.ClassIndex.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the {@link AppScan} of an app. */
public final class AppScanner {
    private static final String WEB_SOCKET = "javax/websocket/server/ServerEndpoint";
    private static final Pattern WEB_SOCKET_TYPE =
            Pattern.compile("(javax|jakarta)/websocket/(Endpoint|server/Server(Endpoint|ApplicationConfig))");
    private static final String SECURITY = "javax/servlet/annotation/ServletSecurity";
    private static final Set<String> DECLARING = Set.of(
            "javax/servlet/annotation/WebServlet",
            "javax/servlet/annotation/WebFilter",
            "javax/servlet/annotation/WebListener");
    private static final Pattern ON_COMPONENTS = Pattern.compile(
            "javax/servlet/annotation/(ServletSecurity|MultipartConfig)|javax/annotation/(PostConstruct|PreDestroy|Resources?|security/(RunAs|DeclareRoles))");

    private final ClassIndex index;
    private final ParsedDescriptor webXml;
    private final ApiLevel level;
    private final Map<String, Phase> components;
    private final List<Jar> jars = new ArrayList<>();
    private final Set<Source> included = new LinkedHashSet<>();
    private final Set<String> withAnnotations = new HashSet<>();
    private final Set<String> jakartaComponents = new HashSet<>();
    private final List<Fragment> fragments = new ArrayList<>();
    private final Set<Annotated> annotated = new LinkedHashSet<>();

    private AppScanner(ClassIndex index, ParsedDescriptor webXml, ApiLevel level) {
        this.index = index;
        this.webXml = webXml;
        this.level = level;
        this.components = components(webXml.descriptor());
    }

    public static AppScan scan(ClassIndex index, ParsedDescriptor webXml, ApiLevel level) throws IOException {
        return new AppScanner(index, webXml, level).scan();
    }

    /** The classes that web.xml declares, with the time at which each is made. */
    static Map<String, Phase> components(WebDescriptor descriptor) {
        Map<String, Phase> components = new LinkedHashMap<>();
        descriptor
                .listeners()
                .forEach(listener -> components.put(listener.className().replace('.', '/'), Phase.START));
        descriptor.filters().forEach(filter -> components.put(filter.className().replace('.', '/'), Phase.START));
        for (ServletDefinition servlet : descriptor.servlets()) {
            String name = servlet.className();
            if (name != null) {
                components.putIfAbsent(
                        name.replace('.', '/'), servlet.loadOnStartup() >= 0 ? Phase.START : Phase.REQUEST);
            }
        }
        return components;
    }

    private AppScan scan() throws IOException {
        for (Source source : index.sources()) {
            readFragment(source);
        }
        index.classes().forEach(this::readAnnotations);
        if (!webXml.descriptor().metadataComplete()) {
            components.keySet().forEach(this::readComponent);
        }
        Initializers initializers = new Initializers(index, included, level == ApiLevel.SERVLET_3);
        List<String> resourceJars = included.stream()
                .filter(source -> !source.isShared() && source.hasResources())
                .map(Source::name)
                .toList();
        List<Initializer> ofJavax = initializers.find("javax");
        List<ApiUse> uses = new ArrayList<>(jakartaUses(initializers.find("jakarta"), ofJavax));
        if (level != ApiLevel.SERVLET_3) {
            uses.addAll(new NewerCalls(index).reachedFrom(components));
        }
        return new AppScan(jars, List.copyOf(annotated), ofJavax, fragments, resourceJars, uses, index.faults());
    }

    private void readFragment(Source source) throws IOException {
        ClassPathEntry.Bytes file = source.entry().isJar() ? source.entry().read(Jar.FRAGMENT) : null;
        if (source.entry().isJar()) {
            jars.add(new Jar(source.name(), source.isShared(), file != null, source.hasResources()));
        }
        DescriptorOutline outline = file == null ? null : DescriptorOutline.of(file.content());
        boolean isLibrary = !source.isOwn() && !source.isShared();
        if (isLibrary && !webXml.admitsFragment(outline == null ? "" : outline.name())) {
            return;
        }
        included.add(source);
        if (webXml.descriptor().metadataComplete()) {
            return;
        }
        if (outline != null) {
            fragments.add(new Fragment(source.name(), outline));
        }
        if (!source.isShared() && (outline == null || !outline.metadataComplete())) {
            withAnnotations.add(source.name());
        }
    }

    private void readAnnotations(String name, Source source) {
        boolean declares = withAnnotations.contains(source.name());
        if (!declares && !source.isOwn()) {
            return;
        }
        Set<String> annotations =
                index.header(name).map(header -> header.annotations().keySet()).orElse(Set.of());
        for (String annotation : annotations) {
            if (annotation.equals(WEB_SOCKET) || (declares && annotation.equals(SECURITY) && source.isOwn())) {
                note(name, name, annotation);
            } else if (declares && DECLARING.contains(annotation)) {
                note(name, name, annotation);
                readComponent(name);
            } else if (declares && DECLARING.contains(annotation.replace("jakarta/", "javax/"))) {
                if (level == ApiLevel.SERVLET_3) {
                    note(name, name, annotation);
                } else {
                    jakartaComponents.add(name);
                }
            }
        }
        if (level == ApiLevel.SERVLET_3 && source.isOwn()) {
            Stream.concat(annotations.stream(), index.lineage(name).stream())
                    .filter(WEB_SOCKET_TYPE.asMatchPredicate())
                    .forEach(type -> note(name, name, type));
        }
    }

    private void readComponent(String name) {
        for (String type : index.lineage(name)) {
            Set<String> annotations = new TreeSet<>();
            index.header(type).ifPresent(header -> {
                annotations.addAll(header.annotations().keySet());
                annotations.addAll(header.memberAnnotations());
            });
            annotations.stream()
                    .filter(ON_COMPONENTS.asMatchPredicate())
                    .forEach(annotation -> note(name, type, annotation));
        }
    }

    private void note(String name, String declarer, String annotation) {
        Map<String, List<String>> elements = index.header(declarer)
                .map(header -> header.annotations().get(annotation))
                .orElse(Map.of());
        annotated.add(new Annotated(sourceOf(name), name.replace('/', '.'), annotation.replace('/', '.'), elements));
    }

    /** A library, and even an app, may carry classes for both APIs: what counts is what would be started. */
    private List<ApiUse> jakartaUses(List<Initializer> initializers, List<Initializer> ofJavax) {
        List<String> own = index.classes().entrySet().stream()
                .filter(type -> type.getValue().isOwn() || jakartaComponents.contains(type.getKey()))
                .map(Map.Entry::getKey)
                .toList();
        boolean hasJavax = Stream.concat(components.keySet().stream(), own.stream())
                        .flatMap(name -> index.lineage(name).stream())
                        .anyMatch(PlatformTypes::isServletApi)
                || (level == ApiLevel.SERVLET_3 && startsThroughJavax(own, initializers, ofJavax));
        List<ApiUse> uses = new ArrayList<>();
        for (String name : hasJavax
                ? components.keySet()
                : Stream.concat(components.keySet().stream(), own.stream()).toList()) {
            Set<String> lineage = index.lineage(name);
            lineage.stream()
                    .filter(type ->
                            PlatformTypes.isJakartaApi(type) && lineage.stream().noneMatch(PlatformTypes::isServletApi))
                    .findFirst()
                    .ifPresent(type -> uses.add(new ApiUse(
                            sourceOf(name),
                            ApiLevel.JAKARTA,
                            Phase.START,
                            (name + " is a " + type).replace('/', '.'))));
        }
        for (Initializer initializer : initializers) {
            if (!hasJavax && !initializer.users().isEmpty()) {
                String text = initializer.users().get(0) + " is started by " + initializer.className();
                uses.add(new ApiUse(initializer.source(), ApiLevel.JAKARTA, Phase.START, text));
            }
        }
        return uses;
    }

    /** A library for both APIs may have both its initializers start the same classes. */
    private boolean startsThroughJavax(List<String> own, List<Initializer> ofJakarta, List<Initializer> ofJavax) {
        boolean ownUseJakarta = ofJakarta.stream()
                        .flatMap(initializer -> initializer.users().stream())
                        .filter(user -> ofJavax.stream()
                                .noneMatch(other -> other.users().contains(user)))
                        .anyMatch(user -> own.contains(user.replace('.', '/')))
                || own.stream().flatMap(name -> index.lineage(name).stream()).anyMatch(PlatformTypes::isJakartaApi);
        return !ownUseJakarta
                && (ofJavax.stream()
                                .anyMatch(initializer -> !initializer.users().isEmpty())
                        || annotated.stream().anyMatch(use -> use.annotation().startsWith("javax.servlet.")));
    }

    private String sourceOf(String name) {
        Source source = index.classes().get(name);
        return source == null ? "web.xml" : source.name();
    }
}
