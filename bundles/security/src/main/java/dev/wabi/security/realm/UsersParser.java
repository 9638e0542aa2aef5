package dev.wabi.security.realm;

import dev.wabi.api.security.User;
import dev.wabi.security.login.DigestAlgorithm;
import dev.wabi.security.realm.Account.DigestKey;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** Reads the users file. Where a slip leaves it open what was meant, it grants the lesser, and says so. */
final class UsersParser {
    private static final Pattern DIGEST = Pattern.compile("([0-9a-f]{32}|[0-9a-f]{64})\\s+(.+)");

    private final String file;
    private final Consumer<String> warnings;
    private final Map<String, Account> accounts = new TreeMap<>();
    private final Set<String> names = new HashSet<>();
    private final Set<String> keysOfUser = new HashSet<>();
    private @Nullable Account current;
    private String lastKey = "";
    private boolean versioned;
    private boolean skipping;
    private int number;

    private UsersParser(String file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    /** @throws IOException with the file and line, if the text is malformed */
    static Map<String, Account> parse(String file, String text, Consumer<String> warnings) throws IOException {
        UsersParser parser = new UsersParser(file, warnings);
        for (String line : text.lines().map(String::strip).toList()) {
            try {
                parser.read(line);
            } catch (IllegalArgumentException malformed) {
                throw new IOException(parser.located(malformed.getMessage()), malformed);
            }
        }
        return parser.accounts;
    }

    private void read(String line) {
        number++;
        String name = UsersFormat.sectionName(line);
        if (line.isEmpty()) {
            lastKey = "";
        } else if (line.startsWith("#")) {
            // The lines of a user whose name is commented out are not those of the user above.
            skipping |= UsersFormat.isDisabledSection(line) && (current == null || !keysOfUser.isEmpty());
        } else if (!versioned) {
            require(
                    line.matches("format\\s*=\\s*[12]"),
                    "the file must start with format = 1 or format = 2, the ones that this Wabi reads");
            versioned = true;
        } else if (name != null) {
            require(names.add(name), "the user " + name + " is there twice");
            keep(new Account(new User(name, Set.of()), null, Map.of(), null));
            keysOfUser.clear();
            skipping = false;
        } else if (skipping) {
            warn("this line is ignored, as it follows no [NAME] of its own");
        } else {
            int equals = line.indexOf('=');
            if (current == null || equals < 0) {
                throw new IllegalArgumentException("expected [NAME], or KEY = VALUE below one");
            }
            readEntry(
                    current,
                    line.substring(0, equals).strip(),
                    line.substring(equals + 1).strip());
        }
    }

    private void readEntry(Account account, String key, String value) {
        String name = account.user().name();
        boolean continued = key.equals("digest") || (key.equals("roles") && key.equals(lastKey));
        boolean repeated = !keysOfUser.add(key) && !continued;
        lastKey = key;
        if (!repeated) {
            keep(with(account, key, value));
        } else if (key.equals("roles")) {
            skipping = true;
            warn(name + " has roles already, so a [NAME] seems to be missing; all up to the next is ignored");
        } else {
            skipping = true;
            accounts.remove(name);
            warn(name + " has a second " + key + ", and cannot log in until one of them is removed");
        }
    }

    private Account with(Account account, String key, String value) {
        Set<String> roles = new HashSet<>(account.user().roles());
        PasswordHash password = account.password();
        Map<DigestKey, String> digests = new HashMap<>(account.digests());
        X500Principal certificate = account.certificate();
        switch (key) {
            case "roles" -> roles.addAll(roles(value));
            case "password" -> password = PasswordHash.parse(value);
            // An empty name would match each certificate that has only alternative names.
            case "certificate" -> certificate = value.isEmpty() ? null : Account.subject(value);
            case "digest" -> {
                Matcher parts = DIGEST.matcher(value);
                require(parts.matches(), "a digest is 32 or 64 lower-case hex digits and a realm name");
                DigestAlgorithm algorithm =
                        parts.group(1).length() == 32 ? DigestAlgorithm.MD5 : DigestAlgorithm.SHA_256;
                digests.put(new DigestKey(parts.group(2), algorithm), parts.group(1));
            }
            default -> throw new IllegalArgumentException(key + " is none of roles, password, digest and certificate");
        }
        return new Account(new User(account.user().name(), roles), password, digests, certificate);
    }

    private Set<String> roles(String value) {
        String list = UsersFormat.withoutComment(value);
        String comment = value.substring(list.length());
        if (comment.contains(",") || comment.matches("#\\S+")) {
            warn("\"" + comment + "\" is a comment, and grants no role");
        }
        return UsersFormat.roles(list);
    }

    private void keep(Account account) {
        accounts.put(account.user().name(), account);
        current = account;
    }

    private void warn(String message) {
        warnings.accept(located(message));
    }

    private String located(@Nullable String message) {
        return file + ":" + number + ": " + message;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
