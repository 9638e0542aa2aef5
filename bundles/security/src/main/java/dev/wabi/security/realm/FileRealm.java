package dev.wabi.security.realm;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.security.Realm;
import dev.wabi.api.security.User;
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
@Component(configurationPid = FileRealm.PID, property = Realm.NAME + "=file")
@Designate(ocd = FileRealmSettings.class)
public final class FileRealm implements Realm {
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
        return right && account != null ? account.user() : null;
    }

    @Override
    public @Nullable User checkDigest(String user, String realmName, Predicate<String> proves) throws IOException {
        Account account = file.accounts().get(user);
        String secret = account == null ? null : account.digests().get(realmName);
        return account != null && secret != null && proves.test(secret) ? account.user() : null;
    }

    @Override
    public @Nullable User checkCertificate(List<X509Certificate> chain) throws IOException {
        Principal subject = chain.get(0).getSubjectX500Principal();
        return file.accounts().values().stream()
                .filter(account -> subject.equals(account.certificate()))
                .map(Account::user)
                .findFirst()
                .orElse(null);
    }
}
