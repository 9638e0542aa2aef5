package dev.wabi.servlet4.registration;

import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.ServletDefinition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.servlet.MultipartConfigElement;
import javax.servlet.Servlet;
import javax.servlet.ServletRegistration;
import javax.servlet.ServletSecurityElement;
import javax.servlet.annotation.MultipartConfig;
import javax.servlet.annotation.ServletSecurity;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** One servlet as the app's code sees it, whoever has declared it. */
final class RegisteredServlet extends PartRegistration<Servlet> implements ServletRegistration.Dynamic {
    private final RegisteredServlets registry;
    private final ServletDefinition declared;
    private @Nullable String jspFile;
    private int loadOnStartup;
    private @Nullable String runAs;
    private ServletDefinition.@Nullable Multipart multipart;
    private @Nullable ServletSecurityElement security;
    private String securityOrigin = "";
    private boolean addedByCode;

    RegisteredServlet(RegistrationPhase phase, RegisteredServlets registry, ServletDefinition declared) {
        super(phase, declared.name(), declared.className(), declared.initParams(), declared.asyncSupported());
        this.registry = registry;
        this.declared = declared;
        this.jspFile = declared.jspFile();
        this.loadOnStartup = declared.loadOnStartup();
        this.runAs = declared.runAs();
        this.multipart = declared.multipart();
    }

    /** Whether it still waits for code to say what it runs. */
    boolean isPreliminary() {
        return getClassName() == null && jspFile == null;
    }

    void complete(@Nullable String className, @Nullable Servlet given, @Nullable String file) {
        implement(className, given);
        jspFile = file;
        addedByCode = true;
    }

    /** Takes from the servlet's class what neither the descriptor nor code has said (Servlet 4.0, 4.4.3.5 and 13.4.1). */
    void readAnnotations(Class<?> type, boolean metadataComplete, boolean madeByContainer, Logger log) {
        // As on Tomcat, metadata-complete does not switch this one off: the JSF servlet depends on it.
        MultipartConfig uploads = type.getAnnotation(MultipartConfig.class);
        if (multipart == null && uploads != null && madeByContainer) {
            multipart = multipartOf(new MultipartConfigElement(uploads));
        }
        ServletSecurity annotation = type.getAnnotation(ServletSecurity.class);
        if (security != null || annotation == null) {
            return;
        }
        if (madeByContainer && (addedByCode || !metadataComplete)) {
            securityOrigin = "@ServletSecurity of " + type.getName();
            try {
                security = new ServletSecurityElement(annotation);
            } catch (IllegalArgumentException invalid) {
                throw new IllegalArgumentException("The " + securityOrigin + " is invalid: " + invalid.getMessage());
            }
        } else {
            log.warn(
                    "The @ServletSecurity of servlet {} ({}) does not apply, since {}",
                    getName(),
                    declared.origin(),
                    madeByContainer
                            ? "web.xml is metadata-complete"
                            : "it was added as an instance that createServlet did not make");
        }
    }

    ServletDefinition definition() {
        return new ServletDefinition(
                getName(),
                getClassName(),
                jspFile,
                getInitParameters(),
                loadOnStartup,
                runAs,
                declared.roleLinks(),
                declared.line(),
                declared.origin(),
                asyncSupported(),
                declared.enabled(),
                multipart);
    }

    List<SecurityConfig.Constraint> constraints(boolean denyUncoveredMethods) {
        List<String> patterns = new ArrayList<>(getMappings());
        patterns.removeIf(registry::hasDeclaredConstraint);
        return security == null || patterns.isEmpty()
                ? List.of()
                : new ServletConstraints(getName(), patterns, securityOrigin).of(security, denyUncoveredMethods);
    }

    @Override
    public Set<String> addMapping(String... urlPatterns) {
        List<String> patterns = requireSome(urlPatterns, "URL pattern");
        patterns.forEach(PartRegistration::checkPattern);
        phase.change();
        return registry.map(getName(), patterns, CallingCode.origin());
    }

    @Override
    public Collection<String> getMappings() {
        return registry.patternsOf(getName());
    }

    @Override
    public @Nullable String getRunAsRole() {
        return runAs;
    }

    @Override
    public void setRunAsRole(String role) {
        require(role, "The role");
        change();
        runAs = role;
    }

    @Override
    public void setLoadOnStartup(int order) {
        change();
        loadOnStartup = order;
    }

    @Override
    public void setMultipartConfig(MultipartConfigElement config) {
        require(config, "The multipart configuration");
        change();
        multipart = multipartOf(config);
    }

    @Override
    public Set<String> setServletSecurity(ServletSecurityElement constraint) {
        require(constraint, "The constraint");
        phase.change();
        security = constraint;
        securityOrigin = CallingCode.origin();
        return getMappings().stream()
                .filter(registry::hasDeclaredConstraint)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static ServletDefinition.Multipart multipartOf(MultipartConfigElement config) {
        return new ServletDefinition.Multipart(
                config.getLocation(),
                config.getMaxFileSize(),
                config.getMaxRequestSize(),
                config.getFileSizeThreshold());
    }
}
