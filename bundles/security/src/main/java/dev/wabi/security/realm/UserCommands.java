package dev.wabi.security.realm;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.security.User;
import dev.wabi.api.session.EndedSessions;
import dev.wabi.api.session.Sessions;
import dev.wabi.security.login.DigestAlgorithm;
import dev.wabi.security.login.Logins;
import dev.wabi.security.realm.Account.DigestKey;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;
import org.apache.felix.service.command.Descriptor;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The console commands that keep the file realm's users. */
@Component(
        service = UserCommands.class,
        configurationPid = FileRealm.PID,
        property = {
            "osgi.command.scope=web",
            "osgi.command.function=adduser",
            "osgi.command.function=removeuser",
            "osgi.command.function=logout",
            "osgi.command.function=users"
        })
public final class UserCommands {
    private static final Logger LOG = LoggerFactory.getLogger(UserCommands.class);
    private static final String USAGE =
            "web:adduser [--digest REALM-NAME]... [--certificate SUBJECT] NAME PASSWORD [ROLE...]";

    private final UsersFile file;
    private final int iterations;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    volatile @Nullable Sessions sessions;

    @Activate
    public UserCommands(BundleContext context, FileRealmSettings settings) {
        this(new UsersFile(BaseFolder.resolve(context, settings.usersFile())), settings.hashIterations());
    }

    UserCommands(UsersFile file, int iterations) {
        this.file = file;
        this.iterations = iterations;
    }

    @Descriptor("adds or replaces a user: " + USAGE + "; the password - makes a random one")
    public String adduser(String... arguments) throws IOException {
        if (Arrays.asList(arguments).contains(null)) {
            throw new IllegalArgumentException("An argument has no value; put single quotes around one with a $ in it");
        }
        Deque<String> rest = new ArrayDeque<>(List.of(arguments));
        List<String> realmNames = new ArrayList<>();
        X500Principal certificate = null;
        while (rest.size() > 2 && rest.getFirst().startsWith("--")) {
            switch (rest.pop()) {
                case "--digest" -> realmNames.add(oneLine("realm name", rest.pop()));
                case "--certificate" -> certificate = Account.subject(oneLine("subject", rest.pop()));
                default -> throw new IllegalArgumentException("Usage: " + USAGE);
            }
        }
        if (rest.size() < 2 || rest.getFirst().startsWith("--")) {
            throw new IllegalArgumentException("Usage: " + USAGE);
        }
        String name = oneLine("name", rest.pop());
        String typed = rest.pop();
        if (name.contains(":") || name.length() > 256 || typed.isEmpty()) {
            throw new IllegalArgumentException(
                    "A name has no colon and at most 256 characters, and a password is not empty");
        }
        boolean random = typed.equals("-");
        String password = random ? HexFormat.of().formatHex(PasswordHash.randomBytes(12)) : typed;
        Set<String> roles = new HashSet<>();
        rest.forEach(list -> roles.addAll(roles(list)));
        Map<DigestKey, String> digests = new HashMap<>();
        for (String realm : realmNames) {
            for (DigestAlgorithm algorithm : DigestAlgorithm.values()) {
                digests.put(new DigestKey(realm, algorithm), algorithm.secret(name, realm, password));
            }
        }
        boolean replaced = file.put(
                new Account(new User(name, roles), PasswordHash.of(password, iterations), digests, certificate));
        return (replaced ? "Replaced " : "Added ") + name + (random ? " with the password " + password : "");
    }

    @Descriptor("removes a user of the file realm, and ends their sessions")
    public String removeuser(String name) throws IOException {
        if (!file.remove(name)) {
            throw new IllegalArgumentException("There is no user " + name);
        }
        return "Removed " + name + "\n" + endSessions(name, FileRealm.REALM_NAME);
    }

    @Descriptor("ends the sessions in which a user is logged in, in all apps and whatever the realm")
    public String logout(@Descriptor("the user's name") String name) throws IOException {
        return endSessions(name, null);
    }

    private String endSessions(String name, @Nullable String realm) throws IOException {
        Sessions present = sessions;
        EndedSessions ended = present == null
                ? new EndedSessions(0, List.of("the bundle dev.wabi.sessions is not running"))
                : Logins.end(present, name, realm);
        String outcome = "Ended " + ended.count() + (ended.count() == 1 ? " session" : " sessions") + " of " + name;
        LOG.info(outcome);
        if (!ended.problems().isEmpty()) {
            throw new IOException(
                    (realm == null ? "" : "Removed " + name + ". ") + outcome + ", but others may remain: "
                            + String.join("; ", ended.problems()) + ". Mend that, then run web:logout " + name);
        }
        return outcome;
    }

    @Descriptor("lists the users of the file realm, their roles and how they can log in")
    public String users() throws IOException {
        Collection<Account> accounts = file.accounts().values();
        if (accounts.isEmpty()) {
            return "There are no users; web:adduser NAME PASSWORD [ROLE...] adds one";
        }
        List<List<String>> rows = new ArrayList<>(List.of(List.of("USER", "ROLES", "LOGS IN BY")));
        accounts.forEach(account -> rows.add(List.of(
                account.user().name(),
                String.join(",", new TreeSet<>(account.user().roles())),
                means(account))));
        String layout = "%-" + width(rows, 0) + "s  %-" + width(rows, 1) + "s  %s";
        return rows.stream().map(row -> String.format(layout, row.toArray())).collect(Collectors.joining("\n"));
    }

    private static int width(List<List<String>> rows, int column) {
        return rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
    }

    private static String means(Account account) {
        List<String> means = new ArrayList<>(account.password() == null ? List.of() : List.of("password"));
        account.digests().keySet().stream()
                .map(DigestKey::realmName)
                .distinct()
                .forEach(realmName -> means.add("digest for " + realmName
                        + (account.digest(realmName, DigestAlgorithm.SHA_256) == null ? " (MD5 only)" : "")));
        Optional.ofNullable(account.certificate()).ifPresent(subject -> means.add("certificate " + subject));
        return String.join("; ", means);
    }

    private static Set<String> roles(String list) {
        if (!UsersFormat.withoutComment(oneLine("role", list)).equals(list)) {
            throw new IllegalArgumentException("A role is one line, with no word that starts with #, ; or //");
        }
        return UsersFormat.roles(list);
    }

    private static String oneLine(String what, String text) {
        if (text.isBlank() || !text.equals(text.strip()) || text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("A " + what + " is one line, not empty and with no space at either end");
        }
        return text;
    }
}
