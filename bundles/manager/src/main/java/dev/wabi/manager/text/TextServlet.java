package dev.wabi.manager.text;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.log.PrintableText;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.manager.access.CrossSite;
import dev.wabi.manager.access.ManagerServlet;
import dev.wabi.manager.apps.AppChanges;
import dev.wabi.manager.apps.Refusal;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.Set;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Picks the command of a request to {@code /manager/text/}, and turns a failure into a line that starts with FAIL. */
public final class TextServlet extends ManagerServlet {
    private static final long serialVersionUID = 1L;
    private static final Set<String> ONLY_READING =
            Set.of("/list", "/sessions", "/serverinfo", "/threaddump", "/findleaks");

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        answer(request, response, false);
    }

    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response) throws IOException {
        answer(request, response, true);
    }

    private void answer(HttpServletRequest request, HttpServletResponse response, boolean upload) throws IOException {
        response.setContentType("text/plain;charset=utf-8");
        PrintWriter out = response.getWriter();
        AppChanges changes = null;
        try {
            String name = Objects.requireNonNullElse(request.getPathInfo(), request.getServletPath());
            CrossSite.requireNoWebPage(request, ONLY_READING.contains(name));
            changes = find(AppChanges.class);
            TextCommand command = new TextCommand(request, out, find(WebRuntime.class), changes);
            if (!upload) {
                run(name, command, request);
            } else if (name.equals("/deploy")) {
                command.upload();
            } else {
                throw unknown(name);
            }
        } catch (Refusal | DeployException e) {
            int status = e instanceof Refusal refusal ? refusal.status() : HttpServletResponse.SC_OK;
            // Tomcat answers a failed command with 200, and its clients show the reason only then.
            if (status == HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE || changes == null) {
                response.setStatus(status);
            } else if (upload) {
                changes.discardUpload(request);
            }
            out.print("FAIL - " + PrintableText.of(String.valueOf(e.getMessage())) + "\n");
        }
    }

    private void run(String name, TextCommand command, HttpServletRequest request) throws DeployException, Refusal {
        switch (name) {
            case "/deploy" -> command.deployFromServer(BaseFolder.resolve(bundleContext(), "deploy"));
            case "/undeploy" -> command.undeploy();
            case "/start" -> command.start();
            case "/stop" -> command.stop();
            case "/reload" -> command.reload();
            case "/rollback" -> command.rollback();
            case "/list" -> command.list();
            case "/sessions" -> command.sessions(null);
            case "/expire" -> command.sessions(request.getParameter("idle"));
            case "/serverinfo" -> command.serverInfo(getServletContext().getServerInfo());
            case "/threaddump" -> command.threadDump();
            case "/findleaks" -> command.findLeaks();
            default -> throw unknown(name);
        }
    }

    private static Refusal unknown(String name) {
        return new Refusal(HttpServletResponse.SC_NOT_FOUND, "Unknown command [" + name + "]");
    }
}
