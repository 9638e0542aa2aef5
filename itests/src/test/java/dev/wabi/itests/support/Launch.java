package dev.wabi.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How to run {@code bin/wabi}: a base folder with its files, options, and a JVM. */
public final class Launch {
    /** The level of a server whose test names none. The build runs the core's tests once more with it set to 4.0. */
    public static final String USUAL_LEVEL = System.getProperty("wabi.level", "2.4");

    /** These start faster; -Xshare also keeps bin/wabi from making a class archive. */
    private static final String CHEAP_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xshare:auto";

    private final List<String> options = new ArrayList<>();
    private final Map<String, String> environment =
            new HashMap<>(Map.of("JAVA_HOME", System.getProperty("java.home"), "JAVA_OPTS", CHEAP_JVM));
    private final Path workingFolder = Project.scratch();
    private Path installation = Project.INSTALLATION;
    private Path base = workingFolder.resolve("base");

    Launch() {
        if (!USUAL_LEVEL.equals("2.4")) {
            options("--servlet-api", USUAL_LEVEL);
        }
    }

    public Launch base(Path folder) {
        base = folder;
        return this;
    }

    public Path base() {
        return base;
    }

    public Launch installation(Path folder) {
        installation = folder;
        return this;
    }

    /** Command-line words. A later {@code --port} wins over the default of 0. */
    public Launch options(String... words) {
        options.addAll(List.of(words));
        return this;
    }

    public Launch set(String key, Object value) {
        return options("--set", key + "=" + value);
    }

    /** Adds to JAVA_OPTS. */
    public Launch javaOptions(String... words) {
        return env("JAVA_OPTS", environment.get("JAVA_OPTS") + " " + String.join(" ", words));
    }

    public Launch env(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** Writes a file under the base, such as {@code etc/apps/shop.properties}. */
    public Launch file(String path, String text) {
        return file(path, text.getBytes(UTF_8));
    }

    public Launch file(String path, byte[] content) {
        Project.write(base.resolve(path), content);
        return this;
    }

    /** Puts an archive into deploy/ under a name such as {@code shop.war}. */
    public Launch deploy(String fileName, Archive archive) {
        return file("deploy/" + fileName, archive.bytes());
    }

    public Launch deploy(String fileName, Path file) {
        return file("deploy/" + fileName, Unchecked.get(() -> Files.readAllBytes(file)));
    }

    /** Starts the server and waits for its ready line. */
    public Wabi start() {
        return new Wabi(this);
    }

    /** Starts the server and does not wait. */
    public Child spawn() {
        return spawn(List.of("--port", "0"));
    }

    /** Runs to the end, for a start that must fail, or with words such as {@code check FILE}. */
    public Outcome run(String... words) {
        try (Child child = spawn(List.of("--port", "0"), words)) {
            return child.awaitExit();
        }
    }

    private Child spawn(List<String> defaults, String... words) {
        List<String> command =
                new ArrayList<>(List.of(installation.resolve("bin/wabi").toString(), "--base", base.toString()));
        command.addAll(defaults);
        command.addAll(options);
        command.addAll(List.of(words));
        ProcessBuilder builder = new ProcessBuilder(command).directory(workingFolder.toFile());
        builder.environment().putAll(environment);
        // Old apps write to the home folder.
        builder.environment().merge("JAVA_OPTS", " -Duser.home=" + workingFolder, String::concat);
        return new Child(builder);
    }
}
