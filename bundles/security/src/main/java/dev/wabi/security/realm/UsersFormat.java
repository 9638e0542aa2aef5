package dev.wabi.security.realm;

import dev.wabi.security.login.DigestAlgorithm;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The text of the users file: a format line, then a section per user. Format 2 adds SHA-256 digests to format 1. */
final class UsersFormat {
    static final String HEAD =
            "# The users of Wabi's file realm. web:adduser and web:removeuser change this file.\nformat = 1\n";

    /** A mark inside a word, as in C#, starts no comment. */
    private static final Pattern COMMENT = Pattern.compile("(?<![^\\s\\h,])(#|;|//)");

    private UsersFormat() {}

    /**
     * The text without one user's section. Comments, and all other lines, stay as they are. Only the lines of a
     * commented-out user become comments too, if they would otherwise pass to a user above who has none.
     */
    static String without(String text, String name) {
        StringBuilder kept = new StringBuilder();
        boolean inside = false;
        boolean hasEntries = false;
        boolean userAboveIsEmpty = false;
        boolean disable = false;
        for (String line : text.lines().toList()) {
            String bare = line.strip();
            String section = sectionName(bare);
            boolean entry = section == null && !bare.isEmpty() && !bare.startsWith("#");
            if (section != null) {
                inside = section.equals(name);
                hasEntries = false;
                disable = false;
                userAboveIsEmpty |= !inside;
            } else if (inside && hasEntries && isDisabledSection(bare)) {
                inside = false;
                disable = userAboveIsEmpty;
            }
            hasEntries |= entry;
            userAboveIsEmpty &= inside || !entry;
            if (!inside || bare.startsWith("#")) {
                kept.append(disable && entry ? "# " : "").append(line).append('\n');
            }
        }
        return kept.toString().stripTrailing() + "\n";
    }

    /** The text with a user's section at its end, in the oldest format that can hold it. */
    static String with(String text, Account account) {
        boolean needsSecond =
                account.digests().keySet().stream().anyMatch(key -> key.algorithm() != DigestAlgorithm.MD5);
        String rest = without(text, account.user().name());
        return (needsSecond ? rest.replaceFirst("(?m)^\\h*format\\h*=\\h*1", "format = 2") : rest) + section(account);
    }

    private static String section(Account account) {
        List<String> lines = new ArrayList<>(List.of("", "[" + account.user().name() + "]"));
        lines.add("roles = " + String.join(", ", new TreeSet<>(account.user().roles())));
        Optional.ofNullable(account.password()).ifPresent(hash -> lines.add("password = " + hash.format()));
        account.digests().forEach((key, secret) -> lines.add("digest = " + secret + " " + key.realmName()));
        Optional.ofNullable(account.certificate()).ifPresent(subject -> lines.add("certificate = " + subject));
        return String.join("\n", lines) + "\n";
    }

    static Set<String> roles(String list) {
        return Stream.of(list.split(","))
                .map(String::strip)
                .filter(role -> !role.isEmpty())
                .collect(Collectors.toSet());
    }

    static String withoutComment(String roles) {
        Matcher comment = COMMENT.matcher(roles);
        return comment.find() ? roles.substring(0, comment.start()) : roles;
    }

    static boolean hasSection(String text, String name) {
        return text.lines().anyMatch(line -> name.equals(sectionName(line.strip())));
    }

    static boolean isDisabledSection(String comment) {
        return comment.matches("#+\\s*\\[.*]\\s*(#.*)?");
    }

    static @Nullable String sectionName(String line) {
        return line.startsWith("[") && line.endsWith("]")
                ? line.substring(1, line.length() - 1).strip()
                : null;
    }
}
