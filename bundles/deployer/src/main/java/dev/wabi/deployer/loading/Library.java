package dev.wabi.deployer.loading;

import dev.wabi.deployer.support.Bundles;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;

/** Packages that an app takes from another class loader, of which it sees nothing else. */
public record Library(Predicate<String> packages, ClassLoader loader) {
    /** Whatever the JDK has. */
    static final Library JDK = new Library(
            ModuleLayer.boot().modules().stream()
                    .filter(module -> module.getName().startsWith("java.")
                            || module.getName().startsWith("jdk."))
                    .flatMap(module -> module.getPackages().stream())
                    .collect(Collectors.toUnmodifiableSet())::contains,
            ClassLoader.getPlatformClassLoader());

    private static final String JSP_BUNDLE = "dev.wabi.jsp";
    private static final Set<String> SERVLET_API = Set.of(
            "javax.servlet",
            "javax.servlet.http",
            "javax.servlet.resources",
            "javax.servlet.annotation",
            "javax.servlet.descriptor",
            "javax.annotation",
            "javax.annotation.security",
            "javax.annotation.sql",
            "javax.websocket",
            "javax.websocket.server");
    private static final Pattern JSP_RUNTIME = Pattern.compile(
            "javax\\.servlet\\.jsp(\\.(el|tagext|resources))?|javax\\.el|org\\.apache(\\.tomcat|\\.juli\\.logging|\\.(jasper|el)(\\..+)?)?");

    /** What the container gives to every app: the Servlet API, and what compiled JSPs link against. */
    public static List<Library> ofContainer(BundleContext context) {
        List<Library> libraries = new ArrayList<>();
        libraries.add(new Library(SERVLET_API::contains, ServletContext.class.getClassLoader()));
        for (Bundle bundle : context.getBundles()) {
            BundleWiring wiring = JSP_BUNDLE.equals(bundle.getSymbolicName()) ? bundle.adapt(BundleWiring.class) : null;
            if (wiring != null) {
                libraries.add(new Library(jspRuntimeOf(wiring)::contains, wiring.getClassLoader()));
            }
        }
        return List.copyOf(libraries);
    }

    /** The packages that a bundle imports, of the optional or of the mandatory kind. */
    static Library imports(BundleWiring wiring, boolean optional) {
        Set<String> packages = Bundles.required(wiring, BundleRevision.PACKAGE_NAMESPACE).stream()
                .filter(wire -> Bundles.isOptional(wire.getRequirement()) == optional)
                .filter(wire ->
                        !"dynamic".equals(wire.getRequirement().getDirectives().get(Constants.RESOLUTION_DIRECTIVE)))
                .map(wire -> Bundles.packageOf(wire.getCapability()))
                .collect(Collectors.toUnmodifiableSet());
        return new Library(packages::contains, wiring.getClassLoader());
    }

    /** The packages that a bundle holds itself. */
    static Library contents(BundleWiring wiring) {
        Set<String> packages =
                wiring
                        .listResources("/", "*", BundleWiring.LISTRESOURCES_LOCAL | BundleWiring.LISTRESOURCES_RECURSE)
                        .stream()
                        .filter(name -> !name.endsWith("/"))
                        .map(Library::packageOfResource)
                        .collect(Collectors.toUnmodifiableSet());
        return new Library(packages::contains, wiring.getClassLoader());
    }

    static String packageOfResource(String name) {
        return name.substring(0, Math.max(name.lastIndexOf('/'), 0)).replace('/', '.');
    }

    private static Set<String> jspRuntimeOf(BundleWiring jsp) {
        List<BundleCapability> exports = jsp.getCapabilities(BundleRevision.PACKAGE_NAMESPACE);
        return Stream.concat(
                        exports == null ? Stream.empty() : exports.stream(),
                        Bundles.required(jsp, BundleRevision.PACKAGE_NAMESPACE).stream()
                                .map(BundleWire::getCapability))
                .map(Bundles::packageOf)
                .filter(JSP_RUNTIME.asMatchPredicate())
                .collect(Collectors.toUnmodifiableSet());
    }
}
