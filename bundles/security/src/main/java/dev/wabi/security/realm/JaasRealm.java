package dev.wabi.security.realm;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.security.Realm;
import dev.wabi.api.security.User;
import java.io.IOException;
import java.security.Principal;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import javax.security.auth.Subject;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.callback.TextOutputCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.AccountException;
import javax.security.auth.login.AppConfigurationEntry;
import javax.security.auth.login.Configuration;
import javax.security.auth.login.CredentialException;
import javax.security.auth.login.FailedLoginException;
import javax.security.auth.login.LoginContext;
import javax.security.auth.login.LoginException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The realm {@code jaas}: passwords are checked by JAAS login modules. */
@Component(configurationPid = "dev.wabi.security.jaas", property = Realm.NAME + "=jaas")
@Designate(ocd = JaasRealmSettings.class)
public final class JaasRealm implements Realm {
    private static final Logger LOG = LoggerFactory.getLogger(JaasRealm.class);

    private final BundleContext context;
    private final JaasFile file;
    private final String entry;
    private final String roleClasses;

    @Activate
    public JaasRealm(BundleContext context, JaasRealmSettings settings) {
        this.context = context;
        file = new JaasFile(BaseFolder.resolve(context, settings.jaasFile()));
        entry = settings.jaasEntry();
        roleClasses = settings.jaasRoleClasses();
    }

    @Override
    public @Nullable User checkPassword(String user, String password) throws IOException {
        Configuration configuration = file.configuration();
        AppConfigurationEntry[] modules = configuration.getAppConfigurationEntry(entry);
        if (modules == null) {
            throw new IOException("there is no entry " + entry + " in " + file);
        }
        Thread thread = Thread.currentThread();
        ClassLoader app = thread.getContextClassLoader();
        // JAAS loads its modules through the context class loader.
        thread.setContextClassLoader(ModuleLoaders.find(modules, app, context));
        try {
            Subject subject = new Subject();
            LoginContext login =
                    new LoginContext(entry, subject, callbacks -> answer(callbacks, user, password), configuration);
            login.login();
            User found = new User(user, roles(subject));
            logOut(login);
            return found;
        } catch (FailedLoginException | AccountException | CredentialException wrong) {
            return null;
        } catch (LoginException other) {
            // Many modules throw the base class for a wrong password too, so this counts as one.
            LOG.info(
                    "JAAS refused a login: {}",
                    String.valueOf(other.getMessage()).replaceAll("\\p{Cc}+", " "));
            return null;
        } finally {
            thread.setContextClassLoader(app);
        }
    }

    private Set<String> roles(Subject subject) throws IOException {
        try {
            Predicate<String> isRole = Pattern.compile(roleClasses).asMatchPredicate();
            return subject.getPrincipals().stream()
                    .filter(principal -> isRole.test(principal.getClass().getName()))
                    .map(Principal::getName)
                    .collect(Collectors.toSet());
        } catch (PatternSyntaxException malformed) {
            throw new IOException("security.jaasRoleClasses is malformed: " + malformed.getDescription(), malformed);
        }
    }

    /** Only the name and the roles are kept, so the modules may let go of what they hold. */
    private static void logOut(LoginContext login) {
        try {
            login.logout();
        } catch (LoginException failure) {
            LOG.debug("A JAAS module did not log out", failure);
        }
    }

    private static void answer(Callback[] callbacks, String user, String password) throws UnsupportedCallbackException {
        for (Callback callback : callbacks) {
            if (callback instanceof NameCallback name) {
                name.setName(user);
            } else if (callback instanceof PasswordCallback secret) {
                secret.setPassword(password.toCharArray());
            } else if (!(callback instanceof TextOutputCallback)) {
                throw new UnsupportedCallbackException(callback);
            }
        }
    }
}
