package dev.wabi.launcher.files;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The installation: the folder that the archive unpacks to. Wabi only reads it. */
public record Home(Path folder, String servletApi) {
    public static final List<String> SERVLET_APIS = List.of("2.4", "2.5");

    /** The one that this class was loaded from. */
    public static Home ofLauncher(String servletApi) {
        URL jar = Home.class.getProtectionDomain().getCodeSource().getLocation();
        return new Home(Path.of(URI.create(jar.toString())).resolve("../..").normalize(), servletApi);
    }

    public Path launcher() {
        return folder.resolve("lib/wabi-launcher.jar");
    }

    /** The jars to install, by names that stay the same across releases and choices of API. */
    public SortedMap<String, Path> bundles() throws IOException {
        SortedMap<String, Path> bundles = new TreeMap<>();
        bundles.put("wabi-servlet-api", folder.resolve("lib/wabi-servlet-api-" + servletApi + ".jar"));
        bundles.putAll(Folders.byName(folder.resolve("bundles"), ".jar"));
        return bundles;
    }
}
