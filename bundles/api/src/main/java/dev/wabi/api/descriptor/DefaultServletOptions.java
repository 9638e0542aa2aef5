package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Map;

/** The init parameters of the default servlet, under Tomcat's names. */
public record DefaultServletOptions(boolean listings, boolean acceptRanges, boolean postAsGet) {
    /** Apps written for Tomcat declare its default servlet, to map it or give it parameters. */
    public static final String TOMCAT_CLASS = "org.apache.catalina.servlets.DefaultServlet";

    public static final DefaultServletOptions USUAL = of(Map.of());

    public static DefaultServletOptions of(Map<String, String> parameters) {
        return new DefaultServletOptions(
                flag(parameters, "listings", false),
                flag(parameters, "useAcceptRanges", true),
                flag(parameters, "allowPostAsGet", true));
    }

    /** The parameters that have no effect, each with what holds instead. */
    public static List<String> ignored(Map<String, String> parameters) {
        return parameters.entrySet().stream()
                .filter(parameter ->
                        !isHonoured(parameter.getKey(), parameter.getValue().strip()))
                .map(parameter -> parameter.getKey() + ": " + instead(parameter.getKey()))
                .toList();
    }

    private static boolean isHonoured(String name, String value) {
        return switch (name) {
            case "listings", "useAcceptRanges", "allowPostAsGet" -> true;
            case "readonly", "sortListings" -> value.equalsIgnoreCase("true");
            case "precompressed", "gzip", "showServerInfo", "sortDirectoriesFirst", "allowPartialPut" ->
                value.equalsIgnoreCase("false");
            default -> false;
        };
    }

    private static String instead(String name) {
        return switch (name) {
            case "readonly", "allowPartialPut" -> "Wabi never changes an app's files, so PUT and DELETE get 405";
            case "precompressed", "gzip" -> "http.gzip=true compresses responses as they are sent";
            case "readmeFile",
                    "globalXsltFile",
                    "contextXsltFile",
                    "localXsltFile",
                    "showServerInfo",
                    "sortListings",
                    "sortDirectoriesFirst" -> "a listing is a plain page of names in order; a welcome file replaces it";
            case "fileEncoding", "useBomIfPresent" ->
                "a file's bytes are sent as they are; a mime-mapping can name their charset";
            case "input", "output", "sendfileSize" ->
                "Wabi sizes its buffers itself; app.fileCacheBytes bounds its memory for files";
            case "debug" -> "web:explain shows how a request is answered";
            default -> "the default servlet has no such parameter";
        };
    }

    private static boolean flag(Map<String, String> parameters, String name, boolean otherwise) {
        String value = parameters.get(name);
        return value == null ? otherwise : Boolean.parseBoolean(value.strip());
    }
}
