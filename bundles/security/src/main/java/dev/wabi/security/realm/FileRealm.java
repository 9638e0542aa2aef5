package dev.wabi.security.realm;

import static dev.wabi.security.login.DigestAlgorithm.MD5;
import static dev.wabi.security.login.DigestAlgorithm.SHA_256;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.security.Realm;
import dev.wabi.api.security.User;
import dev.wabi.security.login.DigestAlgorithm;
import java.io.IOException;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.metatype.annotations.Designate;

/** The realm {@code file}: the users in etc/users.conf. */
@Component(configurationPid = FileRealm.PID, property = Realm.NAME + "=" + FileRealm.REALM_NAME)
@Designate(ocd = FileRealmSettings.class)
public final class FileRealm implements Realm {
    static final String REALM_NAME = "file";
    static final String PID = "dev.wabi.security.file";

    private final UsersFile file;
    private final PasswordHash decoy;
    private final PasswordChecks checks = new PasswordChecks(PasswordHash::matches);

    @Activate
    public FileRealm(BundleContext context, FileRealmSettings settings) {
        this(new UsersFile(BaseFolder.resolve(context, settings.usersFile())), settings.hashIterations());
    }

    FileRealm(UsersFile file, int iterations) {
        this.file = file;
        decoy = PasswordHash.decoy(iterations);
    }

    @Override
    public @Nullable User checkPassword(String user, String password) throws IOException {
        Account account = file.accounts().get(user);
        PasswordHash hash = account == null ? null : account.password();
        // An unknown name takes as long as a wrong password, so that the time tells nobody who has an account.
        boolean right = checks.matches(user, hash == null ? decoy : hash, password);
        // The check is slow, and a user who was removed during it must not get a session after theirs were ended.
        return right && account != null && file.accounts().containsKey(user) ? account.user() : null;
    }

    /** A client takes the first algorithm that it knows, so SHA-256 is offered only if each user has a secret for it. */
    @Override
    public List<String> digestAlgorithms(String realmName) throws IOException {
        boolean allHaveSha256 = file.accounts().values().stream()
                .allMatch(account ->
                        account.digest(realmName, MD5) == null || account.digest(realmName, SHA_256) != null);
        return allHaveSha256 ? List.of(SHA_256.token(), MD5.token()) : List.of(MD5.token());
    }

    @Override
    public @Nullable User checkDigest(String user, String realmName, Predicate<String> proves) throws IOException {
        return checkDigest(user, realmName, MD5.token(), proves);
    }

    @Override
    public @Nullable User checkDigest(String user, String realmName, String algorithm, Predicate<String> proves)
            throws IOException {
        Account account = file.accounts().get(user);
        boolean right = account != null
                && DigestAlgorithm.named(algorithm)
                        .map(known -> account.digest(realmName, known))
                        .filter(proves)
                        .isPresent();
        return right && account != null ? account.user() : null;
    }

    @Override
    public @Nullable User checkCertificate(List<X509Certificate> chain) throws IOException {
        Principal subject = chain.get(0).getSubjectX500Principal();
        List<User> owners = file.accounts().values().stream()
                .filter(account -> subject.equals(account.certificate()))
                .map(Account::user)
                .toList();
        if (owners.size() > 1) {
            throw new IOException("the users " + owners.get(0).name() + " and "
                    + owners.get(1).name() + " have the same certificate, " + subject);
        }
        return owners.isEmpty() ? null : owners.get(0);
    }
}
