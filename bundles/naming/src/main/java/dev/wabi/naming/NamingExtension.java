package dev.wabi.naming;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.extension.AppExtension;
import dev.wabi.api.extension.Attachment;
import dev.wabi.naming.datasource.Drivers;
import dev.wabi.naming.jvm.JndiHook;
import dev.wabi.naming.tree.Node;
import dev.wabi.naming.tree.TreeContext;
import java.util.Objects;
import java.util.concurrent.ConcurrentMap;
import javax.naming.Context;
import javax.naming.NamingException;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Puts each app's name space where JNDI finds it by the context class loader. */
@Component
public final class NamingExtension implements AppExtension {
    private final BundleContext own;
    private final Drivers drivers;

    @Activate
    public NamingExtension(BundleContext own, @Reference Drivers drivers) {
        this.drivers = drivers;
        this.own = own;
    }

    @Override
    public String name() {
        return NAMING;
    }

    @Override
    public @Nullable Attachment attach(AppDefinition app, ServletContext context) throws AppStartException {
        ClassLoader loader = app.classLoader();
        ServiceLookup services =
                new ServiceLookup(Objects.requireNonNullElse(app.bundle().getBundleContext(), own), loader);
        OwnResources resources = new OwnResources(loader, drivers, BaseFolder.resolve(own, ""));
        Environment declared = Environment.build(app, services, resources);
        Node.Folder environment = declared.root();
        ConcurrentMap<ClassLoader, Context> table;
        try {
            table = JndiHook.table();
        } catch (NamingException taken) {
            if (environment.children().isEmpty()) {
                return null;
            }
            throw new AppStartException("There can be no java:comp/env, as " + taken.getExplanation(), taken);
        }
        Context initial = TreeContext.initial(environment);
        // A web bundle that also uses the Http Service runs as several apps on one loader. Its web.xml counts.
        table.merge(loader, initial, (other, mine) -> environment.children().isEmpty() ? other : mine);
        return new Attachment() {
            @Override
            public void declareResource(String name, Class<?> type, String lookupName) {
                declared.declare(name, type, lookupName);
            }

            @Override
            public void detach() {
                resources.close();
                table.remove(loader, initial);
                services.release();
            }
        };
    }
}
