package dev.wabi.deployer.tomcat;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.config.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the attributes of {@code <Context>} into settings. */
final class ContextAttributes {
    private static final Map<String, String> FLAGS = Map.of(
            "crossContext",
            "crossContext",
            "allowLinking",
            "allowLinking",
            "useHttpOnly",
            "cookieHttpOnly",
            "allowCasualMultipartParsing",
            "casualMultipart");
    private static final Map<String, String> TEXTS = Map.of(
            "sessionCookieName",
            "cookieName",
            "sessionCookiePath",
            "cookiePath",
            "sessionCookieDomain",
            "cookieDomain");
    private static final List<String> HONOURED = List.of(
            "crossContext",
            "allowLinking",
            "useHttpOnly",
            "cookies",
            "sessionCookieName",
            "sessionCookiePath",
            "sessionCookieDomain");

    private final Map<String, String> settings;
    private final @Nullable String contextPath;

    ContextAttributes(Map<String, String> settings, @Nullable String contextPath) {
        this.settings = settings;
        this.contextPath = contextPath;
    }

    void read(ContextElement context) {
        FLAGS.forEach(
                (attribute, key) -> context.takeFlag(attribute).ifPresent(flag -> settings.put(key, flag.toString())));
        TEXTS.forEach((attribute, key) ->
                context.take(attribute).filter(text -> !text.isEmpty()).ifPresent(text -> settings.put(key, text)));
        readSessionTracking(context);
        context.take("path")
                .map(ContextPaths::parse)
                .filter(path -> contextPath != null && !path.equals(contextPath))
                .ifPresent(path -> context.warn("path=\"" + path + "\" is ignored, as on Tomcat; the name "
                        + ContextPaths.fileName(path) + ".war gives the app that path"));
        readReplacements(context);
        context.takeRest().keySet().forEach(attribute -> {
            String advice = Counterparts.ATTRIBUTES.get(attribute);
            context.warn(attribute + " is ignored; "
                    + (advice != null
                            ? advice
                            : Spelling.suggest(attribute, HONOURED, "Tomcat 9 does not know it either")));
        });
    }

    private void readSessionTracking(ContextElement context) {
        context.takeFlag("cookies").filter(used -> !used).ifPresent(unused -> settings.put("trackingModes", "URL"));
        context.takeFlag("disableURLRewriting")
                .filter(disabled -> disabled)
                .ifPresent(disabled -> settings.put("trackingModes", "COOKIE"));
        if (context.takeFlag("sessionCookiePathUsesTrailingSlash").orElse(false)) {
            Optional.ofNullable(settings.get("cookiePath"))
                    .or(() -> Optional.ofNullable(contextPath))
                    .ifPresent(path -> settings.put("cookiePath", path.endsWith("/") ? path : path + "/"));
        }
    }

    /** Each of these puts something in the place of Tomcat's own, which may be where the app's guard is. */
    private static void readReplacements(ContextElement context) {
        context.take("altDDName")
                .ifPresent(file -> context.unguarded("altDDName names " + file
                        + ", whose constraints are not read. Put it into the app as WEB-INF/web.xml"));
        for (String attribute : List.of("className", "wrapperClass")) {
            context.take(attribute)
                    .filter(name -> !name.matches("org\\.apache\\.catalina\\.(core|ha\\.context)\\.\\w+"))
                    .ifPresent(name -> context.unguarded("the " + attribute + " " + name
                            + " does not run, and may guard the app. Move its work to a filter in web.xml"));
        }
    }
}
