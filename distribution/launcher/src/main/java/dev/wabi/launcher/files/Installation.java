package dev.wabi.launcher.files;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The folder that the archive unpacks to. Wabi only reads it. */
public record Installation(Path home, String servletApi) {
    public static final List<String> SERVLET_APIS = List.of("2.4", "2.5");

    /** The one that this class was loaded from. */
    public static Installation ofLauncher(String servletApi) {
        URL jar = Installation.class.getProtectionDomain().getCodeSource().getLocation();
        return new Installation(
                Path.of(URI.create(jar.toString())).resolve("../..").normalize(), servletApi);
    }

    public Path launcher() {
        return home.resolve("lib/wabi-launcher.jar");
    }

    /** The jars to install, by names that stay the same across releases and choices of API. */
    public SortedMap<String, Path> bundles() throws IOException {
        SortedMap<String, Path> bundles = new TreeMap<>();
        bundles.put("wabi-servlet-api", home.resolve("lib/wabi-servlet-api-" + servletApi + ".jar"));
        bundles.putAll(Folders.byName(home.resolve("bundles"), ".jar"));
        return bundles;
    }
}
