package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.ErrorPage;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a descriptor wants content served: welcome files, error pages, MIME types and encodings. */
final class ContentSection {
    private ContentSection() {}

    static @Nullable List<String> welcomeFiles(XmlElement root, Findings findings) {
        Set<String> files = new LinkedHashSet<>();
        for (XmlElement element : grandchildren(root, "welcome-file-list", "welcome-file")) {
            String file = element.text().replaceFirst("^/+", "");
            if (!file.equals(element.text())) {
                findings.warn(element, "the <welcome-file> '" + element.text() + "' should not start with '/'");
            }
            if (!file.isEmpty()) {
                files.add(file);
            }
        }
        return files.isEmpty() ? null : List.copyOf(files);
    }

    static List<ErrorPage> errorPages(XmlElement root, PathRules paths, Findings findings) {
        Map<String, ErrorPage> pages = new LinkedHashMap<>();
        for (XmlElement element : root.all("error-page")) {
            String location = findings.expected(element, "location") == null ? null : paths.page(element, "location");
            String exception = element.text("exception-type");
            XmlElement code = element.last("error-code");
            Integer status = code == null ? null : findings.number(code);
            if (exception != null && status != null) {
                findings.warn(element, "<error-page> has an <exception-type>, so its <error-code> is ignored");
                status = null;
            }
            String error = exception != null ? exception : Objects.toString(status, "all other errors");
            if (location != null
                    && pages.put(error, new ErrorPage(status, exception, location, element.lineInWebXml())) != null) {
                findings.warn(element, "a second <error-page> for " + error + " replaces the first");
            }
        }
        return List.copyOf(pages.values());
    }

    static Map<String, String> mimeTypes(XmlElement root, Findings findings) {
        Map<String, String> types = new HashMap<>();
        for (XmlElement element : root.all("mime-mapping")) {
            String extension = findings.expected(element, "extension");
            String type = findings.expected(element, "mime-type");
            if (extension != null && type != null) {
                types.put(extension.replaceFirst("^\\.", "").toLowerCase(Locale.ROOT), type);
            }
        }
        return types;
    }

    static Map<String, String> localeEncodings(XmlElement root, Findings findings) {
        Map<String, String> encodings = new HashMap<>();
        for (XmlElement element : grandchildren(root, "locale-encoding-mapping-list", "locale-encoding-mapping")) {
            String locale = findings.expected(element, "locale");
            String encoding = findings.expected(element, "encoding");
            if (locale == null || encoding == null) {
                continue;
            }
            if (isKnown(encoding)) {
                encodings.put(asJavaSpellsIt(locale), encoding);
            } else {
                findings.warn(element.at("encoding"), "the <encoding> '" + encoding + "' is unknown and is ignored");
            }
        }
        return encodings;
    }

    static @Nullable String encoding(XmlElement root, String kind, Findings findings) {
        String encoding = root.text(kind);
        if (encoding != null && !isKnown(encoding)) {
            findings.refuse(root.at(kind), "the <%s> '%s' is unknown".formatted(kind, encoding));
            return null;
        }
        return encoding;
    }

    private static boolean isKnown(String encoding) {
        try {
            return Charset.isSupported(encoding);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private static String asJavaSpellsIt(String locale) {
        String[] parts = Arrays.copyOf(locale.split("[-_]", 3), 3);
        return new Locale(parts[0], Objects.toString(parts[1], ""), Objects.toString(parts[2], "")).toString();
    }

    private static List<XmlElement> grandchildren(XmlElement root, String child, String grandchild) {
        return root.all(child).stream()
                .flatMap(element -> element.all(grandchild).stream())
                .toList();
    }
}
