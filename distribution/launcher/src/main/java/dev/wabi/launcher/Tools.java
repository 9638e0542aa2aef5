package dev.wabi.launcher;

import dev.wabi.launcher.files.Home;
import dev.wabi.launcher.framework.OsgiFramework;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Runs the commands that need no framework. They live in bundles, whose jars serve as a plain class path here. */
final class Tools {
    private Tools() {}

    static void exec(Home home, Path base, List<String> words) throws IOException {
        List<String> arguments = new ArrayList<>(words);
        arguments.add(0, base.toString());
        run(List.of(home.folder().resolve("bundles/wabi-console.jar")), "dev.wabi.console.exec.ExecClient", arguments);
    }

    static void check(Home home, Path base, String servletApi, List<String> files) throws IOException {
        OsgiFramework.wabiProperties(base, servletApi).forEach(System::setProperty);
        List<Path> jars = new ArrayList<>(home.bundles(servletApi).values());
        jars.add(home.folder().resolve("lib/org.apache.felix.framework.jar"));
        run(jars, "dev.wabi.deployer.check.CheckMain", files);
    }

    private static void run(List<Path> jars, String mainClass, List<String> arguments) throws IOException {
        URL[] urls = new URL[jars.size()];
        for (int i = 0; i < urls.length; i++) {
            urls[i] = jars.get(i).toUri().toURL();
        }
        System.setProperty(
                "java.class.path", jars.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        try (URLClassLoader loader = new URLClassLoader(urls, ClassLoader.getPlatformClassLoader())) {
            Thread.currentThread().setContextClassLoader(loader);
            loader.loadClass(mainClass).getMethod("main", String[].class).invoke(null, (Object)
                    arguments.toArray(String[]::new));
        } catch (ReflectiveOperationException e) {
            throw new IOException(mainClass + " failed: " + Objects.requireNonNullElse(e.getCause(), e), e);
        }
    }
}
