package dev.wabi.sessions;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.session.SessionHost;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.Sessions;
import dev.wabi.sessions.core.SessionPolicy;
import dev.wabi.sessions.core.Sweeper;
import dev.wabi.sessions.memory.MemoryManager;
import dev.wabi.sessions.memory.SessionTables;
import dev.wabi.sessions.serial.BundleOrigins;
import dev.wabi.sessions.serial.ClassOrigins;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.metatype.annotations.Designate;

/** Gives each version of an app its session manager. */
@Component(configurationPid = "dev.wabi.sessions")
@Designate(ocd = SessionsConfig.class)
public final class SessionService implements Sessions {
    private final SessionsConfig config;
    private final Sweeper sweeper = new Sweeper();
    private final SessionTables tables;
    private final ClassOrigins origins;

    @Activate
    public SessionService(BundleContext context, SessionsConfig config) {
        this.config = config;
        this.tables = new SessionTables(BaseFolder.resolve(context, "data/sessions"));
        this.origins = new BundleOrigins(context);
    }

    @Deactivate
    void deactivate() {
        sweeper.close();
    }

    @Override
    public SessionManager open(SessionHost app) {
        SessionPolicy policy = SessionPolicy.of(app.timeoutMinutes(), config.timeoutMinutes(), config.maxPerApp());
        return new MemoryManager(app, policy, tables, sweeper, origins);
    }

    @Override
    public void discard(String contextPath) {
        tables.discard(contextPath);
    }
}
