package dev.wabi.deployer.descriptor;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Warns of each element that has no effect, so that none is dropped in silence. */
final class Vocabulary {
    private static final Set<String> DESCRIPTIVE = Set.of("description", "display-name", "icon");

    /** The children of each element. Those of the root are in the order that the DTDs demand. */
    private static final Map<String, List<String>> CHILDREN = table("""
            web-app: icon display-name description distributable context-param filter filter-mapping listener \
            servlet servlet-mapping session-config mime-mapping welcome-file-list error-page taglib jsp-config \
            resource-env-ref resource-ref security-constraint login-config security-role env-entry \
            locale-encoding-mapping-list deny-uncovered-http-methods
            icon: small-icon large-icon
            context-param: param-name param-value
            init-param: param-name param-value
            filter: filter-name filter-class init-param
            filter-mapping: filter-name url-pattern servlet-name dispatcher
            listener: listener-class
            servlet: servlet-name servlet-class jsp-file init-param load-on-startup run-as security-role-ref enabled
            run-as: role-name
            security-role-ref: role-name role-link
            servlet-mapping: servlet-name url-pattern
            session-config: session-timeout cookie-config tracking-mode
            cookie-config: name domain path http-only secure max-age
            mime-mapping: extension mime-type
            welcome-file-list: welcome-file
            error-page: error-code exception-type location
            taglib: taglib-uri taglib-location
            jsp-config: taglib jsp-property-group
            jsp-property-group: url-pattern el-ignored page-encoding scripting-invalid is-xml include-prelude \
            include-coda deferred-syntax-allowed-as-literal trim-directive-whitespaces
            resource-env-ref: resource-env-ref-name resource-env-ref-type
            resource-ref: res-ref-name res-type res-auth res-sharing-scope
            security-constraint: web-resource-collection auth-constraint user-data-constraint
            web-resource-collection: web-resource-name url-pattern http-method http-method-omission
            auth-constraint: role-name
            user-data-constraint: transport-guarantee
            login-config: auth-method realm-name form-login-config
            form-login-config: form-login-page form-error-page
            security-role: role-name
            env-entry: env-entry-name env-entry-type env-entry-value
            locale-encoding-mapping-list: locale-encoding-mapping
            locale-encoding-mapping: locale encoding
            """);

    private static final Map<String, List<String>> REASONS = table("""
            needs a Java EE server: ejb-ref ejb-local-ref service-ref message-destination message-destination-ref \
            persistence-context-ref persistence-unit-ref post-construct pre-destroy injection-target mapped-name
            is newer than Servlet 2.5: async-supported multipart-config comment module-name \
            absolute-ordering data-source lookup-name default-context-path request-character-encoding \
            response-character-encoding default-content-type buffer error-on-undeclared-namespace
            """);

    private Vocabulary() {}

    static void check(XmlElement root, String version, Findings findings) {
        checkChildren(root, findings);
        if (DescriptorVersion.isBefore(version, "2.4")) {
            checkOrder(root, version, findings);
        }
    }

    private static void checkChildren(XmlElement parent, Findings findings) {
        List<String> known = CHILDREN.getOrDefault(parent.name(), List.of());
        for (XmlElement child : parent.children()) {
            if (!child.foreign() && (known.contains(child.name()) || DESCRIPTIVE.contains(child.name()))) {
                checkChildren(child, findings);
            } else {
                findings.warn(child.line(), "<%s> %s and is ignored".formatted(child.name(), reason(parent, child)));
            }
        }
    }

    private static String reason(XmlElement parent, XmlElement child) {
        if (child.foreign()) {
            return "is of another namespace";
        }
        return REASONS.entrySet().stream()
                .filter(reason -> reason.getValue().contains(child.name()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("does not belong in <" + parent.name() + ">");
    }

    private static void checkOrder(XmlElement root, String version, Findings findings) {
        List<String> order = CHILDREN.getOrDefault(root.name(), List.of());
        int reached = 0;
        for (XmlElement child : root.children()) {
            int place = order.indexOf(child.name());
            if (place >= 0 && place < reached) {
                findings.warn(
                        child.line(),
                        "<%s> is out of order: version %s wants it before <%s>"
                                .formatted(child.name(), version, order.get(reached)));
                return;
            }
            reached = Math.max(reached, place);
        }
    }

    private static Map<String, List<String>> table(String rows) {
        return rows.lines()
                .map(row -> row.split(": ", 2))
                .collect(Collectors.toUnmodifiableMap(row -> row[0], row -> List.of(row[1].split(" "))));
    }
}
