package dev.wabi.console.shell;

import java.nio.file.FileSystemException;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says why a command failed, without class names or filters where there are words for it. */
final class PlainErrors {
    /** Gogo's life-cycle commands return their failures as text. */
    private static final Pattern LIFE_CYCLE = Pattern.compile(
            "(?:^|;)\\s*(?:felix:)?(?:install|start|stop|update|uninstall)(?:\\s(?:'[^']*'|\"[^\"]*\"|[^;|])*+)?$");

    private static final Pattern CLASS_NAME = Pattern.compile("(?m)^org\\.osgi\\.framework\\.BundleException: ");
    private static final Pattern MISSING = Pattern.compile(
            "Unable to resolve (\\S+) \\[\\d+\\]\\(R [\\d.]+\\): missing requirement \\[.*?\\)\\] ([\\w.]+); (\\S+)");
    private static final Pattern WRONG_ARGUMENTS =
            Pattern.compile("^Cannot coerce (\\w+)\\((.*?)\\) to any of (.*)", Pattern.DOTALL);

    private PlainErrors() {}

    static boolean isRefusal(String line, String result) {
        return !result.isBlank()
                && !result.matches("Bundle IDs?: [\\d, ]+")
                && LIFE_CYCLE.matcher(line.strip()).find();
    }

    static String ofRefusal(String text) {
        StringJoiner reasons = new StringJoiner(" ");
        for (Matcher missing = MISSING.matcher(text); missing.find(); ) {
            reasons.add(missing.group(1) + " needs " + requirement(missing.group(2), missing.group(3)));
        }
        return reasons.length() > 0
                ? reasons.toString()
                : CLASS_NAME.matcher(text.strip()).replaceAll("");
    }

    static String of(Throwable failure) {
        String message = failure.getMessage();
        if (message == null || failure instanceof LinkageError || failure instanceof FileSystemException) {
            return failure.toString();
        }
        Matcher wrong = WRONG_ARGUMENTS.matcher(message);
        if (wrong.matches()) {
            return wrong.group(3).contains("Bundle") && !wrong.group(2).isEmpty()
                    ? wrong.group(1) + " takes a bundle's id or symbolic name, as lb -s lists them; see \"help "
                            + wrong.group(1) + "\""
                    : "Wrong arguments; see \"help " + wrong.group(1) + "\"";
        }
        return message.startsWith("Command not found") ? message + "; \"help\" lists the commands" : ofRefusal(message);
    }

    private static String requirement(String namespace, String filter) {
        String name =
                first("\\(" + Pattern.quote(namespace) + "=([^)]*)\\)", filter).orElse(filter);
        Optional<String> least = first("(?<!!)\\((?:bundle-)?version>?=([^)]*)\\)", filter);
        String version = least.map(from -> ", version " + from + " or later").orElse("")
                + first("!\\((?:bundle-)?version>=([^)]*)\\)", filter)
                        .map(limit -> " and below " + limit)
                        .orElse("");
        boolean needsFlag =
                name.matches("javax\\.servlet(\\.http)?") && least.orElse("").startsWith("2.5");
        return switch (namespace) {
            case "osgi.wiring.package" ->
                "the package " + name + version + ", which no usable bundle exports."
                        + (needsFlag ? " Start Wabi with --servlet-api 2.5." : "");
            case "osgi.wiring.bundle", "osgi.wiring.host" -> "the bundle " + name + version + ", which is not there.";
            default -> "the capability " + namespace + " " + filter + ", which nothing provides.";
        };
    }

    private static Optional<String> first(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().findFirst().map(found -> found.group(1));
    }
}
