package dev.wabi.deployer.descriptor;

import dev.wabi.api.app.ApiLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Warns of each element that has no effect, so that none is dropped in silence. */
final class Vocabulary {
    private static final Set<String> DESCRIPTIVE = Set.of("description", "display-name", "icon");
    private static final Set<String> ONLY_IN_WEB_XML =
            Set.of("module-name", "absolute-ordering", "request-character-encoding", "response-character-encoding");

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

    private static final Map<String, List<String>> SINCE_SERVLET_2_5 = table("""
            web-app: post-construct pre-destroy
            post-construct: lifecycle-callback-class lifecycle-callback-method
            pre-destroy: lifecycle-callback-class lifecycle-callback-method
            env-entry: injection-target lookup-name
            resource-ref: injection-target lookup-name
            resource-env-ref: injection-target lookup-name
            injection-target: injection-target-class injection-target-name
            """);

    private static final Map<String, List<String>> SINCE_SERVLET_3 = table("""
            web-app: module-name absolute-ordering request-character-encoding response-character-encoding
            web-fragment: name ordering
            absolute-ordering: name others
            ordering: before after
            before: name others
            after: name others
            filter: async-supported
            servlet: async-supported multipart-config
            multipart-config: location max-file-size max-request-size file-size-threshold
            cookie-config: comment
            jsp-property-group: default-content-type buffer error-on-undeclared-namespace
            """);

    private static final Map<String, List<String>> REASONS = table("""
            needs a Java EE server: ejb-ref ejb-local-ref service-ref message-destination message-destination-ref \
            persistence-context-ref persistence-unit-ref mapped-name data-source jms-connection-factory \
            jms-destination mail-session connection-factory administered-object
            gives way to the name of the app's file: default-context-path
            """);

    private final ApiLevel level;
    private final Findings findings;

    Vocabulary(ApiLevel level, Findings findings) {
        this.level = level;
        this.findings = findings;
    }

    /** Returns the root with only the elements that have an effect. */
    XmlElement check(XmlElement root, String version) {
        XmlElement known = checkChildren(root);
        if (DescriptorVersion.isBefore(version, "2.4")) {
            checkOrder(root, version);
        }
        return known;
    }

    private XmlElement checkChildren(XmlElement parent) {
        List<XmlElement> known = new ArrayList<>();
        for (XmlElement child : parent.children()) {
            ApiLevel since = child.foreign() ? null : since(parent.name(), child.name());
            if (since != null && !since.isAbove(level)) {
                known.add(checkChildren(child));
            } else {
                findings.warn(child, "<%s> %s and is ignored".formatted(child.name(), reason(parent, child, since)));
            }
        }
        return parent.withChildren(known);
    }

    /** The lowest level on which an element has an effect in that place; null if there is none. */
    private static @Nullable ApiLevel since(String parent, String child) {
        if (DESCRIPTIVE.contains(child) || has(CHILDREN, parent, child)) {
            return ApiLevel.SERVLET_2_4;
        }
        if (has(SINCE_SERVLET_2_5, parent, child)) {
            return ApiLevel.SERVLET_2_5;
        }
        if (has(SINCE_SERVLET_3, parent, child)) {
            return ApiLevel.SERVLET_3;
        }
        boolean isAsInWebXml = parent.equals(DescriptorReader.WEB_FRAGMENT) && !ONLY_IN_WEB_XML.contains(child);
        return isAsInWebXml ? since(DescriptorReader.WEB_APP, child) : null;
    }

    private static boolean has(Map<String, List<String>> table, String parent, String child) {
        return table.getOrDefault(parent, List.of()).contains(child);
    }

    private static String reason(XmlElement parent, XmlElement child, @Nullable ApiLevel since) {
        if (child.foreign()) {
            return "is of another namespace";
        }
        if (since != null) {
            return "needs --servlet-api " + since.option();
        }
        return REASONS.entrySet().stream()
                .filter(reason -> reason.getValue().contains(child.name()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("does not belong in <" + parent.name() + ">");
    }

    private void checkOrder(XmlElement root, String version) {
        List<String> order = CHILDREN.getOrDefault(root.name(), List.of());
        int reached = 0;
        for (XmlElement child : root.children()) {
            int place = order.indexOf(child.name());
            if (place >= 0 && place < reached) {
                findings.warn(
                        child,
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
