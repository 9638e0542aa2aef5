package dev.wabi.deployer.check;

import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.descriptor.Finding;
import java.util.EventListener;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.servlet.Servlet;
import org.jspecify.annotations.Nullable;

/** Checks that the classes which web.xml names are there, can be linked, and are of the right kind. */
final class DeclaredClasses {
    /** What the container supplies besides the Servlet API. */
    private static final List<String> PROVIDED = List.of(
            "javax/servlet/jsp/", "javax/el/", "org/apache/jasper/", "org/apache/catalina/servlets/DefaultServlet");

    private final Set<String> used = new HashSet<>();
    private final TypeIndex types;
    private final ClassPath classPath;
    private final Report report;

    DeclaredClasses(TypeIndex types, ClassPath classPath, Report report) {
        this.types = types;
        this.classPath = classPath;
        this.report = report;
    }

    /** Returns the declared classes with their supertypes. */
    Set<String> check(WebDescriptor descriptor) {
        descriptor.listeners().forEach(listener -> check(listener.className(), EventListener.class, listener.line()));
        descriptor.filters().forEach(filter -> check(filter.className(), javax.servlet.Filter.class, filter.line()));
        descriptor.servlets().forEach(servlet -> check(servlet.className(), Servlet.class, servlet.line()));
        descriptor.errorPages().forEach(page -> check(page.exceptionType(), Throwable.class, page.line()));
        return used;
    }

    private void check(@Nullable String className, Class<?> kind, int line) {
        if (className == null) {
            return;
        }
        String name = className.replace('.', '/');
        Set<String> lineage = types.lineage(name);
        used.addAll(lineage);
        boolean isOfKind = false;
        for (String type : lineage) {
            Optional<Class<?>> platform = TypeIndex.ofPlatform(type);
            if (platform.isPresent() || types.names().contains(type)) {
                isOfKind |= platform.filter(kind::isAssignableFrom).isPresent();
            } else if (isSupplied(type)) {
                // Its supertypes are unknown, so it may well be.
                isOfKind = true;
            } else {
                missing(className, type.replace('/', '.'), line);
                return;
            }
        }
        if (!isOfKind) {
            report.add(Finding.error(line, "the class " + className + " is no " + kind.getName()));
        }
    }

    private boolean isSupplied(String type) {
        return !ServletApi.covers(type)
                && (classPath.imports(type) || PROVIDED.stream().anyMatch(type::startsWith));
    }

    private void missing(String declared, String missing, int line) {
        String text = "the class " + missing + (missing.equals(declared) ? "" : ", which " + declared + " needs,");
        report.add(
                classPath.isOpenEnded()
                        ? Finding.warning(
                                line, text + " is not in the app, and must come from what its manifest asks for")
                        : Finding.error(line, text + " is missing"));
    }
}
