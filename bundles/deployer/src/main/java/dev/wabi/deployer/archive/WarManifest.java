package dev.wabi.deployer.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.jar.Attributes;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** Gives a WAR the headers of a web bundle (128.4.5). */
final class WarManifest {
    private static final List<String> SERVLET_API = List.of("javax.servlet", "javax.servlet.http");

    /** For Bundle.loadClass alone: the app's own class loader reaches the JDK and the JSP API directly. */
    private static final String PLATFORM = "javax.*,org.w3c.*,org.xml.*,org.ietf.*,com.sun.*,sun.*";

    private WarManifest() {}

    /** Adds what the headers lack. */
    static void complete(Attributes headers, Content war, String symbolicName, String name) {
        headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
        headers.putValue(Manifests.CONVERTED, "true");
        headers.putIfAbsent(new Attributes.Name(Constants.BUNDLE_SYMBOLICNAME), symbolicName);
        headers.putIfAbsent(new Attributes.Name(Constants.BUNDLE_NAME), name.replaceAll("\\p{Cntrl}", "?"));
        headers.putIfAbsent(new Attributes.Name(Constants.DYNAMICIMPORT_PACKAGE), PLATFORM);

        Set<String> classPath = WarClassPath.of(war);
        classPath.addAll(Clause.paths(headers.getValue(Constants.BUNDLE_CLASSPATH)));
        headers.putValue(
                Constants.BUNDLE_CLASSPATH,
                Clause.format(classPath.stream().map(Clause::of).toList()));

        String declared = headers.getValue(Constants.IMPORT_PACKAGE);
        List<Clause> imports = new ArrayList<>(Clause.parse(declared));
        for (String api : SERVLET_API) {
            if (!Clause.paths(declared).contains(api)) {
                imports.add(Clause.of(api, "version=\"[2.4,3)\""));
            }
        }
        headers.putValue(Constants.IMPORT_PACKAGE, Clause.format(imports));
    }

    /** Removes what a container without OSGi would ignore. Imports stay, as wishes. */
    static void dropOsgiDemands(Attributes headers) {
        List<Clause> imports = new ArrayList<>();
        for (Clause clause : Clause.parse(headers.getValue(Constants.IMPORT_PACKAGE))) {
            List<String> packages = clause.paths().stream()
                    .filter(name -> !SERVLET_API.contains(name))
                    .toList();
            if (!packages.isEmpty()) {
                imports.add(new Clause(packages, clause.parameters()).optional());
            }
        }
        headers.putValue(Constants.IMPORT_PACKAGE, Clause.format(imports));
        Manifests.remove(
                headers,
                Constants.BUNDLE_ACTIVATOR,
                Constants.BUNDLE_ACTIVATIONPOLICY,
                Constants.BUNDLE_CLASSPATH,
                Constants.BUNDLE_NATIVECODE,
                Constants.DYNAMICIMPORT_PACKAGE,
                Constants.EXPORT_PACKAGE,
                Constants.FRAGMENT_HOST,
                Constants.PROVIDE_CAPABILITY,
                Constants.REQUIRE_BUNDLE,
                Constants.REQUIRE_CAPABILITY,
                "Bundle-RequiredExecutionEnvironment",
                "Service-Component");
        if (!isVersion(headers.getValue(Constants.BUNDLE_VERSION))) {
            Manifests.remove(headers, Constants.BUNDLE_VERSION);
        }
    }

    static boolean isVersion(@Nullable String text) {
        try {
            return text != null && !text.isBlank() && Version.parseVersion(text) != null;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** A valid symbolic name that resembles any text. */
    static String symbolicName(String text) {
        String name = text.replaceAll("[^\\w-]+", ".").replaceAll("^\\.|\\.$", "");
        return name.isEmpty() ? "app" : name;
    }
}
