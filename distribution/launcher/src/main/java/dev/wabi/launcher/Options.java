package dev.wabi.launcher;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.config.Spelling;
import dev.wabi.launcher.config.ServletApiLevel;
import dev.wabi.launcher.config.Setting;
import dev.wabi.launcher.config.UsageException;
import dev.wabi.launcher.files.Base;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The command line. Options may stand before, between and after the other words.
 *
 * @param operands the apps to serve, the words of a command, or the files to check
 */
record Options(Action action, Optional<Path> base, boolean console, List<Setting> settings, List<String> operands) {
    static final String HELP = """
            Usage: wabi [options] [WAR...]    serve, after putting each WAR, bundle or folder into deploy/
                   wabi exec COMMAND          run one console command in the server of that --base
                   wabi check FILE            report what is wrong with a WAR, without a server

              --host HOST                     address to listen on (127.0.0.1)
              --port PORT                     port to listen on (8080; 0 picks one)
              --base DIR                      folder of deploy/, etc/, data/ and logs/ (the home)
              --no-console                    do not read commands from standard input
              --admin-port PORT               serve health and metrics on this port
              --servlet-api 2.4|2.5|4.0       the API that apps see (2.4)
              --sessions redis://HOST:PORT    keep the sessions of distributable apps in Redis
              --set KEY=VALUE                 a setting of etc/wabi.properties, for this run
              --help, --version

            JAVA_HOME chooses the JVM, and JAVA_OPTS gives it options.
            """;

    private static final Map<String, String> KEYS = Map.ofEntries(
            Map.entry("--host", "http.host"),
            Map.entry("--port", "http.port"),
            Map.entry("--admin-port", "admin.port"),
            Map.entry("--sessions", "sessions.store"),
            Map.entry(ServletApiLevel.OPTION, ServletApiLevel.KEY));
    private static final List<String> VALUED =
            List.of("--host", "--port", "--base", "--admin-port", "--servlet-api", "--sessions", "--set");
    private static final List<String> SWITCHES = List.of("--no-console", "--help", "--version");

    enum Action {
        SERVE,
        EXEC,
        CHECK,
        HELP,
        VERSION
    }

    static Options parse(List<String> arguments) throws UsageException {
        Action action = Action.SERVE;
        Path base = null;
        boolean console = true;
        List<Setting> settings = new ArrayList<>();
        List<String> operands = new ArrayList<>();
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            String name = word.split("=", 2)[0];
            if (action == Action.EXEC && !operands.isEmpty() && !name.equals("--base")) {
                operands.add(word);
            } else if (VALUED.contains(name)) {
                String value = valueOf(name, word, rest);
                switch (name) {
                    case "--base" -> base = Path.of(value);
                    case "--set" -> settings.add(setting(value));
                    default -> settings.add(new Setting(requireNonNull(KEYS.get(name)), value, name));
                }
            } else if (word.equals("--no-console")) {
                console = false;
            } else if (word.equals("--help") || word.equals("-h")) {
                action = Action.HELP;
            } else if (word.equals("--version")) {
                action = Action.VERSION;
            } else if (word.startsWith("-")) {
                List<String> known =
                        Stream.concat(VALUED.stream(), SWITCHES.stream()).toList();
                throw new UsageException(
                        "unknown option " + name + "; " + Spelling.suggest(name, known, "see wabi --help"));
            } else if (action == Action.SERVE && operands.isEmpty() && (word.equals("exec") || word.equals("check"))) {
                action = word.equals("exec") ? Action.EXEC : Action.CHECK;
            } else {
                operands.add(word);
            }
        }
        if (operands.isEmpty() && (action == Action.EXEC || action == Action.CHECK)) {
            throw new UsageException(
                    action == Action.EXEC ? "exec needs a command, such as web:list" : "check needs a file");
        }
        return new Options(action, Optional.ofNullable(base), console, settings, operands);
    }

    /** Those of the base's etc/wabi.properties, and then those of the command line, which so win. */
    List<Setting> settingsOver(Path baseFolder) throws IOException {
        return Stream.concat(Setting.readAll(baseFolder.resolve(Base.SETTINGS)).stream(), settings.stream())
                .toList();
    }

    private static String valueOf(String name, String word, Iterator<String> rest) throws UsageException {
        String value = !word.equals(name) ? word.substring(name.length() + 1) : rest.hasNext() ? rest.next() : "";
        if (value.isEmpty() || value.startsWith("--")) {
            throw new UsageException(name + " needs a value; see wabi --help");
        }
        return value;
    }

    private static Setting setting(String assignment) throws UsageException {
        String[] parts = assignment.split("=", 2);
        if (parts.length < 2) {
            throw new UsageException("--set needs KEY=VALUE, not " + assignment);
        }
        return new Setting(parts[0].strip(), parts[1].strip(), "--set");
    }
}
