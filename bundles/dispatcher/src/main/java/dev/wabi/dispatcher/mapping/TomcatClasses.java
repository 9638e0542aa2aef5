package dev.wabi.dispatcher.mapping;

import dev.wabi.api.security.AddressRules;
import java.util.Optional;

/** What to do about a class of Tomcat's that an app declares or extends. */
final class TomcatClasses {
    private TomcatClasses() {}

    /** @param message of a class loader, which starts with the class's name */
    static Optional<String> advice(String message) {
        String name = message.split(" ", 2)[0];
        return name.matches("org\\.apache\\.(catalina|tomcat|coyote)\\..*")
                ? Optional.of("It is Tomcat's own: " + wayOut(name.substring(name.lastIndexOf('.') + 1)))
                : Optional.empty();
    }

    private static String wayOut(String simpleName) {
        String remove = "remove it from web.xml";
        return switch (simpleName) {
            case "RemoteAddrFilter", "RemoteCIDRFilter", "RemoteHostFilter" ->
                remove + ", and set " + AddressRules.ALLOW + " or " + AddressRules.DENY + " in the app's settings";
            case "RemoteIpFilter" -> remove + ", and set http.trustedProxies";
            case "FailedRequestFilter" -> remove + ", since Wabi itself refuses a form that is past a limit";
            case "ExpiresFilter", "CorsFilter", "AddDefaultCharsetFilter" ->
                "have a filter in the app, a plugin or a proxy set these headers in its place";
            case "DefaultServlet", "HttpHeaderSecurityFilter", "SetCharacterEncodingFilter", "RequestDumperFilter" ->
                "Wabi's own can be declared under that name, but not extended";
            default -> "put the library that has it into WEB-INF/lib if it runs without Tomcat, or else replace it";
        };
    }
}
