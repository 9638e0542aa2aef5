package dev.wabi.console.commands;

import dev.wabi.api.app.Router;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.console.shell.Interpreter;
import dev.wabi.console.shell.StatusLine;
import java.nio.file.Path;
import java.util.List;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** The {@code web:} commands. They stay while the bundles behind them are stopped, so as to say so. */
@Component(
        service = WebCommands.class,
        property = {
            "osgi.command.scope=web",
            "osgi.command.function=list",
            "osgi.command.function=deploy",
            "osgi.command.function=undeploy",
            "osgi.command.function=rollback",
            "osgi.command.function=info",
            "osgi.command.function=explain",
            "osgi.command.function=leaks",
            "osgi.command.function=reload"
        })
public final class WebCommands {
    private static final String WAIT = "waits for the end of the new version's probation, and fails on a rollback";

    private final BundleContext context;

    @Activate
    public WebCommands(BundleContext context) {
        this.context = context;
    }

    @Descriptor("lists the apps, with the reason of each failure")
    public String list() throws DeployException {
        return withRuntime(runtime -> Reports.list(runtime.apps()));
    }

    @Descriptor("deploys an app at the path that its manifest or name gives, swapping it in if the path is in use")
    public String deploy(
            CommandSession session,
            @Descriptor(WAIT) @Parameter(names = "--wait", presentValue = "true", absentValue = "false") boolean wait,
            @Descriptor("a WAR, a web bundle or a folder") String file)
            throws DeployException {
        return deployAt(session, Interpreter.file(session, file), null, wait);
    }

    @Descriptor("deploys an app at a path, swapping it in if the path is in use")
    public String deploy(
            CommandSession session,
            @Descriptor(WAIT) @Parameter(names = "--wait", presentValue = "true", absentValue = "false") boolean wait,
            @Descriptor("a WAR, a web bundle or a folder") String file,
            @Descriptor("the context path") String path)
            throws DeployException {
        return deployAt(session, Interpreter.file(session, file), ContextPaths.parse(path), wait);
    }

    @Descriptor("stops an app and removes it")
    public String undeploy(@Descriptor("the context path") String path) throws DeployException {
        return withRuntime(runtime -> {
            runtime.undeploy(ContextPaths.parse(path));
            return "Undeployed " + ContextPaths.display(ContextPaths.parse(path));
        });
    }

    @Descriptor("swaps the version before back in")
    public String rollback(@Descriptor("the context path") String path) throws DeployException {
        return withRuntime(runtime -> Reports.outcome("Rolled back", runtime.rollback(ContextPaths.parse(path))));
    }

    @Descriptor("starts an app anew with its present settings, and keeps its sessions")
    public String reload(@Descriptor("the context path") String path) throws DeployException {
        return withRuntime(runtime -> Reports.outcome("Reloaded", runtime.reload(ContextPaths.parse(path))));
    }

    @Descriptor("shows an app's servlets, filters, listeners, sessions, requests in flight and versions")
    public String info(@Descriptor("the context path") String path) throws DeployException {
        String contextPath = ContextPaths.parse(path);
        return withRuntime(runtime -> runtime.apps().stream()
                .filter(app -> app.contextPath().equals(contextPath))
                .map(Reports::info)
                .reduce((first, second) -> first + "\n\n" + second)
                .orElseThrow(() ->
                        new DeployException("No app is at " + ContextPaths.display(contextPath) + "; see web:list")));
    }

    @Descriptor("says which app, servlet, constraint and filters a request gets, and why")
    public String explain(@Descriptor("[METHOD] URL [REQUEST|FORWARD|INCLUDE|ERROR]") String... words)
            throws DeployException {
        Question question = Question.parse(List.of(words));
        return with(
                Router.class,
                "dispatcher",
                router -> Reports.explanation(router.explain(question.method(), question.target(), question.type())));
    }

    @Descriptor("names the stopped versions that are still in memory, and the threads that they left running")
    public String leaks() throws DeployException {
        return withRuntime(runtime -> Reports.leaks(runtime.leaks()));
    }

    @SuppressWarnings("try")
    private String deployAt(CommandSession session, Path file, @Nullable String contextPath, boolean wait)
            throws DeployException {
        return withRuntime(runtime -> {
            DeployProgress progress = new DeployProgress(runtime, file, contextPath);
            try (StatusLine line = StatusLine.open(session, progress::describe)) {
                AppSnapshot app = runtime.deploy(file, contextPath);
                progress.deployed(app);
                return Reports.outcome("Deployed", wait ? runtime.awaitProbation(app.contextPath()) : app);
            }
        });
    }

    private String withRuntime(Work<WebRuntime> work) throws DeployException {
        return with(WebRuntime.class, "deployer", work);
    }

    private <S> String with(Class<S> type, String bundle, Work<S> work) throws DeployException {
        ServiceReference<S> reference = context.getServiceReference(type);
        S service = reference == null ? null : context.getService(reference);
        if (service == null) {
            throw new DeployException("Wabi's " + bundle + " is not running; lb shows which bundle is stopped");
        }
        try {
            return work.on(service);
        } finally {
            context.ungetService(reference);
        }
    }

    private interface Work<S> {
        String on(S service) throws DeployException;
    }
}
