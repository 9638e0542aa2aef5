package dev.wabi.deployer.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;

/**
 * What a {@code webbundle:} URL asks for (128.4).
 *
 * @param parameters by name, whatever its case
 */
record WebBundleUrl(String embedded, SortedMap<String, String> parameters) {
    /** Input with one of these headers is a bundle already (128.4.4). */
    private static final List<String> DEFINED = List.of(
            Manifests.CONTEXT_PATH,
            Constants.BUNDLE_SYMBOLICNAME,
            Constants.BUNDLE_VERSION,
            Constants.BUNDLE_MANIFESTVERSION,
            Constants.IMPORT_PACKAGE);

    static WebBundleUrl parse(String embedded, @Nullable String query) throws IOException {
        SortedMap<String, String> parameters = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
            int equals = pair.indexOf('=');
            String name = decode(pair.substring(0, Math.max(equals, 0)));
            String value = decode(pair.substring(equals + 1));
            if (!name.matches("[\\w-]{1,70}")
                    || value.isBlank()
                    || value.chars().anyMatch(Character::isISOControl)) {
                throw new IOException("the parameter \"" + pair + "\" is not of the form Header-Name=value");
            }
            parameters.put(
                    DEFINED.stream().filter(name::equalsIgnoreCase).findAny().orElse(name), value);
        }
        String path = parameters.get(Manifests.CONTEXT_PATH);
        if (path == null) {
            throw new IOException("the URL must end in ?Web-ContextPath=/PATH");
        }
        String slashed = path.startsWith("/") ? path : "/" + path;
        if (WebPaths.fromHeader(slashed) == null) {
            throw new IOException(WebPaths.complaint(path));
        }
        parameters.put(Manifests.CONTEXT_PATH, slashed);
        check(parameters, Constants.BUNDLE_MANIFESTVERSION, "2"::equals, "2");
        check(parameters, Constants.BUNDLE_VERSION, WarManifest::isVersion, "an OSGi version such as 1.2.3");
        check(parameters, Constants.BUNDLE_SYMBOLICNAME, WebBundleUrl::isSymbolicName, "a name such as com.acme.shop");
        return new WebBundleUrl(embedded, parameters);
    }

    /** Undoes percent escapes. A plus sign stays one. */
    static String decode(String text) throws IOException {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw new IOException("\"" + text + "\" has a bad % escape", e);
        }
    }

    Manifest manifestFor(Content content) throws IOException {
        Manifest manifest = content.manifest();
        Attributes headers = manifest.getMainAttributes();
        Optional<String> osgiHeader =
                DEFINED.stream().filter(name -> headers.getValue(name) != null).findFirst();
        if (osgiHeader.isPresent() && parameters.size() > 1) {
            throw new IOException("it is a bundle already, as its " + osgiHeader.get()
                    + " header shows, so Web-ContextPath is the only parameter allowed");
        }
        parameters.forEach(headers::putValue);
        if (osgiHeader.isEmpty()) {
            String file = embedded.replaceFirst("/*(\\?.*)?$", "").replaceFirst(".*[/:]", "");
            String unique = Disk.digest(embedded + parameters).substring(0, 8);
            WarManifest.complete(headers, content, WarManifest.symbolicName(file) + "." + unique, file);
            parameters.entrySet().stream()
                    .filter(parameter -> parameter.getKey().equalsIgnoreCase(Constants.BUNDLE_CLASSPATH))
                    .forEach(parameter -> headers.putValue(Constants.BUNDLE_CLASSPATH, parameter.getValue()));
        }
        return manifest;
    }

    private static boolean isSymbolicName(String value) {
        return value.matches("[\\w-]+(\\.[\\w-]+)*\\s*(;.*)?");
    }

    private static void check(Map<String, String> parameters, String name, Predicate<String> valid, String expected)
            throws IOException {
        String value = parameters.get(name);
        if (value != null && !valid.test(value)) {
            throw new IOException(name + " must be " + expected + ", not " + value);
        }
    }
}
