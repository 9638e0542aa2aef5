package dev.wabi.launcher.files;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The installation: the folder that the archive unpacks to. Wabi only reads it. */
public record Home(Path folder) {
    private static final String SERVLET_API = "wabi-servlet-api";

    /** The one that this class was loaded from. */
    public static Home ofLauncher() {
        URL jar = Home.class.getProtectionDomain().getCodeSource().getLocation();
        return new Home(Path.of(URI.create(jar.toString())).resolve("../..").normalize());
    }

    public Path launcher() {
        return folder.resolve("lib/wabi-launcher.jar");
    }

    /** The levels of the Servlet API, lowest first. Each is a jar in lib/. */
    public List<String> servletApis() throws IOException {
        return Folders.byName(folder.resolve("lib"), ".jar").keySet().stream()
                .filter(name -> name.startsWith(SERVLET_API + "-"))
                .map(name -> name.substring(SERVLET_API.length() + 1))
                .toList();
    }

    /**
     * The jars to install, by names that stay the same across releases and choices of API. A jar
     * {@code lib/wabi-NAME-LEVEL.jar} belongs to that level alone, where it takes the place of any
     * {@code bundles/wabi-NAME.jar}.
     */
    public SortedMap<String, Path> bundles(String servletApi) throws IOException {
        SortedMap<String, Path> bundles = new TreeMap<>(Folders.byName(folder.resolve("bundles"), ".jar"));
        String suffix = "-" + servletApi;
        Folders.byName(folder.resolve("lib"), ".jar").forEach((name, jar) -> {
            // If the installation is the base, lib/ also holds the user's jars, such as commons-io-2.4.jar.
            if (name.startsWith("wabi-") && name.endsWith(suffix)) {
                bundles.put(name.substring(0, name.length() - suffix.length()), jar);
            }
        });
        return bundles;
    }

    /** Those, and each {@code optional/wabi-NAME.jar} whose setting {@code NAME.enabled} passes the test. */
    public SortedMap<String, Path> bundles(String servletApi, Predicate<String> isTrue) throws IOException {
        SortedMap<String, Path> bundles = bundles(servletApi);
        Folders.byName(folder.resolve("optional"), ".jar").forEach((name, jar) -> {
            if (isTrue.test(name.substring(name.indexOf('-') + 1) + ".enabled")) {
                bundles.put(name, jar);
            }
        });
        return bundles;
    }
}
