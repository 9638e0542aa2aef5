package dev.wabi.deployer.check;

import dev.wabi.api.descriptor.Pluggability.Initializer;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.archive.Clause;
import dev.wabi.deployer.scan.ClassIndex;
import dev.wabi.deployer.scan.PlatformTypes;
import java.util.EventListener;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import javax.servlet.Servlet;
import org.jspecify.annotations.Nullable;

/** Checks that the classes which an app declares are there, can be linked, and are of the right kind. */
final class DeclaredClasses {
    /** What the container supplies besides the Servlet API. */
    private static final List<String> PROVIDED = List.of(
            "javax/servlet/jsp/",
            "javax/el/",
            "org/apache/jasper/",
            "org/apache/catalina/servlets/DefaultServlet",
            "org/apache/catalina/filters/HttpHeaderSecurityFilter",
            "org/apache/catalina/filters/RequestDumperFilter",
            "org/apache/catalina/filters/SetCharacterEncodingFilter");

    private final ClassIndex types;
    private final Attributes manifest;
    private final boolean isBundle;
    private final Report report;

    DeclaredClasses(ClassIndex types, Attributes manifest, boolean isBundle, Report report) {
        this.types = types;
        this.manifest = manifest;
        this.isBundle = isBundle;
        this.report = report;
    }

    void check(WebDescriptor descriptor) {
        descriptor
                .listeners()
                .forEach(listener ->
                        check(listener.className(), EventListener.class, listener.line(), listener.origin()));
        descriptor
                .filters()
                .forEach(filter ->
                        check(filter.className(), javax.servlet.Filter.class, filter.line(), filter.origin()));
        descriptor.servlets().stream()
                .filter(ServletDefinition::enabled)
                .forEach(servlet -> check(servlet.className(), Servlet.class, servlet.line(), servlet.origin()));
        descriptor
                .errorPages()
                .forEach(page -> check(page.exceptionType(), Throwable.class, page.line(), "an <error-page>"));
        for (Initializer initializer : descriptor.pluggability().initializers()) {
            PlatformTypes.find("javax/servlet/ServletContainerInitializer")
                    .ifPresent(kind -> check(initializer.className(), kind, 0, initializer.origin()));
        }
    }

    private void check(@Nullable String className, Class<?> kind, int line, String origin) {
        if (className == null || className.isEmpty()) {
            return;
        }
        String name = className.replace('.', '/');
        Set<String> lineage = types.lineage(name);
        boolean isOfKind = false;
        for (String type : lineage) {
            Optional<Class<?>> platform = PlatformTypes.find(type);
            if (platform.isPresent() || types.header(type).isPresent()) {
                isOfKind |= platform.filter(kind::isAssignableFrom).isPresent();
            } else if (isSupplied(type)) {
                // Its supertypes are unknown, so it may well be.
                isOfKind = true;
            } else {
                missing(className, type.replace('/', '.'), line, origin);
                return;
            }
        }
        if (!isOfKind) {
            report.add(true, line, origin, "the class " + className + " is no " + kind.getName());
        }
    }

    private boolean isSupplied(String type) {
        return !PlatformTypes.isServletApi(type)
                && (isImported(type) || PROVIDED.stream().anyMatch(type::startsWith));
    }

    private boolean isImported(String type) {
        String packageName =
                type.substring(0, Math.max(0, type.lastIndexOf('/'))).replace('/', '.');
        return Clause.paths(manifest.getValue("Import-Package")).contains(packageName) && isBundle;
    }

    /** Whether the manifest opens the app to classes that cannot be listed without a server. */
    private boolean isOpenEnded() {
        List<String> headers = isBundle
                ? List.of("Extension-List", "Require-Bundle", "DynamicImport-Package")
                : List.of("Extension-List");
        return headers.stream().anyMatch(header -> manifest.getValue(header) != null);
    }

    private void missing(String declared, String missing, int line, String origin) {
        String text = "the class " + missing + (missing.equals(declared) ? "" : ", which " + declared + " needs,");
        if (isOpenEnded()) {
            report.add(false, line, origin, text + " is not in the app, and must come from what its manifest asks for");
        } else {
            report.add(true, line, origin, text + " is missing");
        }
    }
}
