package dev.wabi.manager.page;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.app.Router;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.Explanation;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.manager.access.CrossSite;
import dev.wabi.manager.access.ManagerServlet;
import dev.wabi.manager.apps.AppChanges;
import dev.wabi.manager.apps.Refusal;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Answers the page's scripts. It is no interface for other programs, and may change with any release. */
public final class ApiServlet extends ManagerServlet {
    private static final long serialVersionUID = 1L;
    private static final Gson JSON = new GsonBuilder()
            .registerTypeAdapter(Instant.class, (JsonSerializer<Instant>)
                    (time, type, context) -> new JsonPrimitive(time.toEpochMilli()))
            .create();

    record Server(String name, String servletApi, String user, long maxUploadBytes) {}

    record Overview(List<AppSummary> apps, TrafficHistory.Series traffic) {}

    /** @param now the server's clock, by which probation ends */
    record AppView(Instant now, AppSummary summary, AppSnapshot app, TrafficHistory.@Nullable Series traffic) {}

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Object answer;
        try {
            CrossSite.requireOwnScript(request);
            answer = answer(request);
        } catch (Refusal e) {
            response.setStatus(e.status());
            answer = Map.of("error", String.valueOf(e.getMessage()));
        } catch (DeployException e) {
            response.setStatus(HttpServletResponse.SC_CONFLICT);
            answer = Map.of("error", String.valueOf(e.getMessage()));
        }
        response.setContentType("application/json;charset=utf-8");
        JSON.toJson(answer, response.getWriter());
    }

    private Object answer(HttpServletRequest request) throws Refusal, DeployException {
        String asked = request.getMethod() + " " + request.getPathInfo();
        return switch (asked) {
            case "GET /server" ->
                new Server(
                        getServletContext().getServerInfo(),
                        ApiLevel.running().option(),
                        request.getRemoteUser(),
                        find(AppChanges.class).maxUploadBytes());
            case "GET /apps" -> overview(request.getContextPath());
            case "GET /app" -> view(pathOf(request));
            case "GET /explain" -> explain(request);
            case "PUT /deploy" -> deploy(request);
            case "POST /rollback" -> change(request, "roll back", runtime -> runtime.rollback(pathOf(request)));
            case "POST /reload" -> change(request, "reload", runtime -> runtime.reload(pathOf(request)));
            case "POST /start" -> change(request, "start", runtime -> runtime.start(pathOf(request)));
            case "POST /stop" -> change(request, "stop", runtime -> runtime.stop(pathOf(request)));
            case "POST /undeploy" ->
                change(request, "undeploy", runtime -> {
                    runtime.undeploy(pathOf(request));
                    return Map.of();
                });
            default -> throw new Refusal(HttpServletResponse.SC_NOT_FOUND, "There is no " + asked);
        };
    }

    private Overview overview(String ownPath) throws Refusal {
        Traffic traffic = find(Traffic.class);
        return new Overview(
                find(WebRuntime.class).apps().stream()
                        .filter(app -> !(app.contextPath().equals(ownPath) && app.state() == AppState.DEPLOYED))
                        .map(app -> AppSummary.of(app, app.details() == null ? null : traffic.ofApp(app.contextPath())))
                        .toList(),
                traffic.ofServer());
    }

    private AppView view(String path) throws Refusal {
        AppSnapshot app = find(WebRuntime.class)
                .app(path)
                .orElseThrow(() -> new Refusal(
                        HttpServletResponse.SC_NOT_FOUND, "There is no app at " + ContextPaths.display(path)));
        return new AppView(
                Instant.now(),
                AppSummary.of(app, null),
                app,
                find(Traffic.class).ofApp(path));
    }

    private Explanation explain(HttpServletRequest request) throws Refusal {
        try {
            return find(Router.class)
                    .explain(
                            required(request, "method"),
                            Explanation.targetOf(required(request, "url").strip()),
                            DispatcherType.valueOf(required(request, "dispatcher")));
        } catch (IllegalArgumentException e) {
            throw new Refusal("A client would get 400: " + e.getMessage());
        }
    }

    private Object deploy(HttpServletRequest request) throws Refusal, DeployException {
        AppChanges changes = find(AppChanges.class);
        try {
            return change(request, "deploy", changes.upload(request, required(request, "name"), pathOf(request)));
        } catch (Refusal | DeployException e) {
            changes.discardUpload(request);
            throw e;
        }
    }

    private Object change(HttpServletRequest request, String action, AppChanges.Change<?> change)
            throws Refusal, DeployException {
        return find(AppChanges.class).make(request, action, pathOf(request), change);
    }

    private static String pathOf(HttpServletRequest request) throws Refusal {
        return ContextPaths.parse(required(request, "path"));
    }

    private static String required(HttpServletRequest request, String name) throws Refusal {
        String value = request.getParameter(name);
        if (value == null) {
            throw new Refusal("The parameter " + name + " is missing");
        }
        return value;
    }
}
