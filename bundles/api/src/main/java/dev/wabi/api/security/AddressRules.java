package dev.wabi.api.security;

import dev.wabi.api.config.AppSettings;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** The clients that an app admits, by the settings under {@code addresses.}. A client must pass each rule. */
public final class AddressRules {
    public static final String PREFIX = "addresses.";
    public static final String ALLOW = PREFIX + "allow";
    public static final String DENY = PREFIX + "deny";
    public static final String ALLOW_PATTERN = PREFIX + "allowPattern";
    public static final String DENY_PATTERN = PREFIX + "denyPattern";
    public static final String DENY_STATUS = PREFIX + "denyStatus";

    private final List<BiPredicate<InetAddress, Integer>> rules = new ArrayList<>();
    private final List<String> described = new ArrayList<>();
    private final int denyStatus;

    /** @throws IllegalArgumentException that names the key, if a value is malformed */
    public AddressRules(AppSettings settings) {
        add(settings, ALLOW, AddressRules::ranges);
        add(settings, ALLOW_PATTERN, AddressRules::pattern);
        add(settings, DENY, text -> ranges(text).negate());
        add(settings, DENY_PATTERN, text -> pattern(text).negate());
        String status = settings.get(DENY_STATUS).orElse("403");
        if (!status.matches("[45]\\d\\d")) {
            throw new IllegalArgumentException(DENY_STATUS + " is \"" + status + "\", not a status from 400 to 599");
        }
        denyStatus = Integer.parseInt(status);
    }

    /** Whether every client is admitted. */
    public boolean isEmpty() {
        return rules.isEmpty();
    }

    /** @param port the server's port that the client has connected to */
    public boolean admits(InetAddress client, int port) {
        return rules.stream().allMatch(rule -> rule.test(client, port));
    }

    public int denyStatus() {
        return denyStatus;
    }

    @Override
    public String toString() {
        return String.join(" and ", described);
    }

    private void add(AppSettings settings, String key, Function<String, BiPredicate<InetAddress, Integer>> parser) {
        String text = settings.get(key).map(String::strip).orElse(null);
        // An empty list of the denied denies nobody. One of the allowed is more likely a slip than a wish.
        if (text == null || (text.isEmpty() && key.startsWith(DENY))) {
            return;
        }
        if (text.isEmpty()) {
            throw new IllegalArgumentException(key + " is empty; " + ALLOW + "=0.0.0.0/0, ::/0 admits everyone");
        }
        try {
            rules.add(parser.apply(text));
        } catch (PatternSyntaxException malformed) {
            throw new IllegalArgumentException(
                    key + ": \"" + malformed.getPattern() + "\" is no regular expression (" + malformed.getDescription()
                            + ")",
                    malformed);
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException(key + ": " + malformed.getMessage(), malformed);
        }
        described.add(key + "=" + text);
    }

    private static BiPredicate<InetAddress, Integer> pattern(String regex) {
        Pattern pattern = Pattern.compile(regex);
        boolean withPort = regex.contains(";");
        return (client, port) -> {
            String address = client.getHostAddress();
            return pattern.matcher(address).matches()
                    || (withPort && pattern.matcher(address + ";" + port).matches());
        };
    }

    private static BiPredicate<InetAddress, Integer> ranges(String list) {
        List<BiPredicate<InetAddress, Integer>> ranges = Stream.of(list.split(","))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .map(AddressRules::range)
                .toList();
        return (client, port) -> ranges.stream().anyMatch(range -> range.test(client, port));
    }

    private static BiPredicate<InetAddress, Integer> range(String entry) {
        int semicolon = entry.indexOf(';');
        AddressRange range = AddressRange.parse(semicolon < 0 ? entry : entry.substring(0, semicolon));
        if (semicolon < 0) {
            return (client, port) -> range.contains(client);
        }
        String ports = entry.substring(semicolon + 1).strip();
        if (ports.isEmpty() || ports.matches(".*[:/;].*|(\\d+\\.){3}.*")) {
            throw new IllegalArgumentException("\"" + ports + "\" is no port; commas separate addresses");
        }
        Pattern pattern = Pattern.compile(ports);
        return (client, port) ->
                range.contains(client) && pattern.matcher(port.toString()).matches();
    }
}
