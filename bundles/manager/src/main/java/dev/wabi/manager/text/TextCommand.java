package dev.wabi.manager.text;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.log.PrintableText;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.Leak;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.manager.apps.AppChanges;
import dev.wabi.manager.apps.Refusal;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** One request of the text protocol. Clients look for Tomcat's words, so each first line has them. */
final class TextCommand {
    private final HttpServletRequest request;
    private final PrintWriter out;
    private final WebRuntime runtime;
    private final AppChanges changes;

    TextCommand(HttpServletRequest request, PrintWriter out, WebRuntime runtime, AppChanges changes) {
        this.request = request;
        this.out = out;
        this.runtime = runtime;
        this.changes = changes;
    }

    void upload() throws DeployException, Refusal {
        ContextName name = ContextName.of(request);
        deploy(name, changes.upload(request, name.baseName() + ".war", name.path()));
    }

    /** @param deployFolder where a relative name is looked for */
    void deployFromServer(Path deployFolder) throws DeployException, Refusal {
        String war = request.getParameter("war");
        if (war == null) {
            refuseContextFile();
            throw new Refusal("Invalid parameters supplied for command [/deploy]");
        }
        Path file;
        try {
            file = deployFolder.resolve(war.replaceFirst("^(jar:)?file:", "").replaceFirst("!/$", ""));
        } catch (InvalidPathException e) {
            throw new Refusal("Invalid file name [" + war + "]");
        }
        ContextName ofFile = ContextName.ofFile(String.valueOf(file.getFileName()));
        ContextName name = request.getParameter("path") == null ? ofFile : ContextName.of(request);
        if (!name.version().equals(ofFile.version())) {
            throw new Refusal("The version of a file on the server is the one in its name, as in shop##2.war");
        }
        deploy(name, target -> target.deploy(file, name.path()));
    }

    void undeploy() throws DeployException, Refusal {
        ContextName name = existing();
        changes.make(request, "undeploy", name.path(), target -> {
            target.undeploy(name.path());
            return name;
        });
        line("OK - Undeployed application at context path [" + name + "]");
    }

    void start() throws DeployException, Refusal {
        ContextName name = existing();
        report("Started", changes.make(request, "start", name.path(), target -> target.start(name.path())));
    }

    void stop() throws DeployException, Refusal {
        ContextName name = existing();
        report("Stopped", changes.make(request, "stop", name.path(), target -> target.stop(name.path())));
    }

    void reload() throws DeployException, Refusal {
        ContextName name = existing();
        report("Reloaded", changes.make(request, "reload", name.path(), target -> target.reload(name.path())));
    }

    void rollback() throws DeployException, Refusal {
        ContextName given = ContextName.of(request);
        String path = (given.version().isEmpty() ? given : existing()).path();
        report("Rolled back", changes.make(request, "roll back", path, target -> target.rollback(path)));
    }

    void list() {
        line("OK - Listed applications for virtual host [localhost]");
        Set<String> listed = new HashSet<>();
        for (AppSnapshot app : runtime.apps()) {
            if (listed.add(app.contextPath())) {
                line(String.join(
                        ":",
                        ContextPaths.display(app.contextPath()),
                        app.state() == AppState.DEPLOYED ? "running" : "stopped",
                        Integer.toString(
                                app.details() == null ? 0 : app.details().sessions()),
                        ContextName.of(app).baseName()));
            }
        }
    }

    /** @param idle in minutes; null to end no session */
    void sessions(@Nullable String idle) throws DeployException, Refusal {
        ContextName name = existing();
        if (idle != null && !idle.matches("-?\\d{1,9}")) {
            throw new Refusal("Invalid number of idle minutes [" + idle + "]");
        }
        int minutes = idle == null ? -1 : Integer.parseInt(idle);
        List<String> lines = new ArrayList<>();
        boolean runs = name.find(runtime).map(AppSnapshot::details).isPresent();
        if (runs) {
            lines.addAll(SessionReport.of(runtime.idleSessions(name.path())));
        }
        if (minutes >= 0) {
            int ended = changes.make(
                    request,
                    "end the sessions idle for " + minutes + " minutes of",
                    name.path(),
                    target -> target.expireSessions(name.path(), Duration.ofMinutes(minutes)));
            lines.add("Inactive for [>" + minutes + "] minutes: [" + ended + "] sessions were expired");
        }
        line("OK - Session information for application at context path [" + name + "]");
        lines.forEach(this::line);
    }

    void serverInfo(String server) {
        line("OK - Server info");
        line("Tomcat Version: [" + server + "]");
        line("OS Name: [" + System.getProperty("os.name") + "]");
        line("OS Version: [" + System.getProperty("os.version") + "]");
        line("OS Architecture: [" + System.getProperty("os.arch") + "]");
        line("JVM Version: [" + System.getProperty("java.runtime.version") + "]");
        line("JVM Vendor: [" + System.getProperty("java.vm.vendor") + "]");
    }

    void threadDump() {
        line("OK - JVM thread dump");
        ThreadDump.write(out);
    }

    void findLeaks() {
        List<Leak> leaks = runtime.leaks();
        if (flag("statusLine")) {
            line(
                    leaks.isEmpty()
                            ? "OK - No memory leaks found"
                            : "OK - Found potential memory leaks in the following applications:");
        }
        leaks.forEach(leak -> line(ContextPaths.display(leak.contextPath())));
    }

    private void deploy(ContextName name, AppChanges.Change<AppSnapshot> deploy) throws DeployException, Refusal {
        refuseContextFile();
        try {
            AppSnapshot app = changes.make(request, "deploy", name.path(), target -> {
                // Only a version that is named, and new, makes a path in use free.
                if (!flag("update")
                        && (name.version().isEmpty() ? target.app(name.path()) : name.find(target)).isPresent()) {
                    throw new Refusal("Application already exists at path [" + name + "]");
                }
                return deploy.make(target);
            });
            report("Deployed", flag("wait") ? runtime.awaitProbation(name.path()) : app);
        } catch (DeployException e) {
            throw new DeployException("Failed to deploy application at context path [" + name + "]: " + e.getMessage());
        }
        if (request.getParameter("tag") != null) {
            line("Warning: The tag is not kept. rollback returns to the version before");
        }
    }

    /** Such a file may restrict access, so the app must not run without it. */
    private void refuseContextFile() throws Refusal {
        if (request.getParameter("config") != null) {
            throw new Refusal(
                    "The parameter config is not supported: put the file into the WAR as META-INF/context.xml");
        }
    }

    private ContextName existing() throws Refusal {
        ContextName name = ContextName.of(request);
        if (name.find(runtime).isEmpty()) {
            throw new Refusal("No context exists named [" + name + "]");
        }
        return name;
    }

    private void report(String done, AppSnapshot app) {
        line("OK - " + done + " application at context path [" + ContextName.of(app) + "]");
        app.problems().forEach(problem -> line("Problem: " + problem));
        app.warnings().forEach(warning -> line("Warning: " + warning));
    }

    private boolean flag(String name) {
        return Boolean.parseBoolean(request.getParameter(name));
    }

    private void line(String text) {
        out.print(PrintableText.of(text) + "\n");
    }
}
