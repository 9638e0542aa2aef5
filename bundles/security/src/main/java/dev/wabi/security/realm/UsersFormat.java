package dev.wabi.security.realm;

import dev.wabi.api.security.User;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** The text of the users file: a format line, then a section per user. */
final class UsersFormat {
    static final String HEAD =
            "# The users of Wabi's file realm. web:adduser and web:removeuser change this file.\nformat = 1\n";
    private static final Pattern DIGEST = Pattern.compile("([0-9a-f]{32})\\s+(.+)");

    private UsersFormat() {}

    /** @throws IOException with the file and line, if the text is malformed */
    static Map<String, Account> parse(String file, String text) throws IOException {
        Map<String, Account> accounts = new TreeMap<>();
        String current = null;
        boolean versioned = false;
        int number = 0;
        for (String line : text.lines().map(String::strip).toList()) {
            number++;
            if (isComment(line)) {
                continue;
            }
            try {
                String name = sectionName(line);
                if (!versioned) {
                    require(
                            line.matches("format\\s*=\\s*1"),
                            "the file must start with format = 1, the one that this Wabi reads");
                    versioned = true;
                } else if (name != null) {
                    require(!accounts.containsKey(name), "the user " + name + " is there twice");
                    accounts.put(name, new Account(new User(name, Set.of()), null, Map.of(), null));
                    current = name;
                } else {
                    require(current != null && line.contains("="), "expected [NAME], or KEY = VALUE below one");
                    accounts.computeIfPresent(current, (key, account) -> with(account, line));
                }
            } catch (IllegalArgumentException malformed) {
                throw new IOException(file + ":" + number + ": " + malformed.getMessage(), malformed);
            }
        }
        return accounts;
    }

    /** The text without one user's section. Comments, and all other lines, stay as they are. */
    static String without(String text, String name) {
        StringBuilder kept = new StringBuilder();
        boolean inside = false;
        for (String line : text.lines().toList()) {
            String section = sectionName(line.strip());
            inside = section == null ? inside : section.equals(name);
            if (!inside || line.strip().startsWith("#")) {
                kept.append(line).append('\n');
            }
        }
        return kept.toString().stripTrailing() + "\n";
    }

    static String section(Account account) {
        List<String> lines = new ArrayList<>(List.of("", "[" + account.user().name() + "]"));
        lines.add("roles = " + String.join(", ", new TreeSet<>(account.user().roles())));
        Optional.ofNullable(account.password()).ifPresent(hash -> lines.add("password = " + hash.format()));
        account.digests().forEach((realmName, secret) -> lines.add("digest = " + secret + " " + realmName));
        Optional.ofNullable(account.certificate()).ifPresent(subject -> lines.add("certificate = " + subject));
        return String.join("\n", lines) + "\n";
    }

    static Set<String> roles(String list) {
        return Stream.of(list.split(","))
                .map(String::strip)
                .filter(role -> !role.isEmpty())
                .collect(Collectors.toSet());
    }

    private static Account with(Account account, String line) {
        String key = line.substring(0, line.indexOf('=')).strip();
        String value = line.substring(line.indexOf('=') + 1).strip();
        Set<String> roles = new HashSet<>(account.user().roles());
        PasswordHash password = account.password();
        Map<String, String> digests = new HashMap<>(account.digests());
        X500Principal certificate = account.certificate();
        switch (key) {
            case "roles" -> roles.addAll(roles(value));
            case "password" -> password = PasswordHash.parse(value);
            case "certificate" -> certificate = Account.subject(value);
            case "digest" -> {
                Matcher parts = DIGEST.matcher(value);
                require(parts.matches(), "a digest is 32 lower-case hex digits and a realm name");
                digests.put(parts.group(2), parts.group(1));
            }
            default -> throw new IllegalArgumentException(key + " is none of roles, password, digest and certificate");
        }
        return new Account(new User(account.user().name(), roles), password, digests, certificate);
    }

    private static boolean isComment(String line) {
        return line.isEmpty() || line.startsWith("#");
    }

    private static @Nullable String sectionName(String line) {
        return line.startsWith("[") && line.endsWith("]")
                ? line.substring(1, line.length() - 1).strip()
                : null;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
