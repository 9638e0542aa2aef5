package dev.wabi.manager.apps;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.log.PrintableText;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.WebRuntime;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every change goes through here: it is logged with who asked, spares the manager, and has its path to itself. */
@Component(service = AppChanges.class, immediate = true, configurationPid = "dev.wabi.manager")
@Designate(ocd = ManagerConfig.class)
public final class AppChanges {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.manager");

    private final WebRuntime runtime;
    private final long maxUploadBytes;
    private final Set<String> busyPaths = ConcurrentHashMap.newKeySet();

    /** One change to one app. */
    public interface Change<T> {
        T make(WebRuntime runtime) throws DeployException, Refusal;
    }

    @Activate
    public AppChanges(@Reference WebRuntime runtime, ManagerConfig config) {
        this.runtime = runtime;
        this.maxUploadBytes = config.maxUploadBytes();
    }

    public long maxUploadBytes() {
        return maxUploadBytes;
    }

    /** @param action as the log is to say it, such as {@code stop} */
    public <T> T make(HttpServletRequest request, String action, String contextPath, Change<T> change)
            throws DeployException, Refusal {
        String path = ContextPaths.display(contextPath);
        if ((contextPath + "/").startsWith(request.getContextPath() + "/")) {
            throw new Refusal(HttpServletResponse.SC_FORBIDDEN, "The manager cannot change itself");
        }
        if (!busyPaths.add(contextPath)) {
            throw new Refusal(
                    HttpServletResponse.SC_CONFLICT, "The application [" + path + "] is already being serviced");
        }
        String who = PrintableText.of(request.getRemoteUser() + " at " + request.getRemoteAddr());
        String what = PrintableText.of(action + " " + path);
        try {
            // Beforehand, so that it is on record even if the change ends the process.
            LOG.info("{} asks to {}", who, what);
            return change.make(runtime);
        } catch (DeployException | Refusal e) {
            LOG.warn("{} could not {}: {}", who, what, e.getMessage());
            throw e;
        } finally {
            busyPaths.remove(contextPath);
        }
    }

    /** The change that deploys a request's body. */
    public Change<AppSnapshot> upload(HttpServletRequest request, String fileName, String contextPath) {
        return target -> {
            try {
                BoundedInput body = bodyOf(request);
                try {
                    return target.deploy(body, fileName, contextPath);
                } catch (IOException e) {
                    if (body.isExceeded()) {
                        throw tooLarge();
                    }
                    throw e;
                }
            } catch (IOException e) {
                throw new Refusal(
                        HttpServletResponse.SC_BAD_REQUEST,
                        "The upload did not arrive whole, so nothing has changed: " + e.getMessage());
            }
        };
    }

    /** Reads what is left of a refused upload, since most clients do not look at the answer until they have sent it. */
    public void discardUpload(HttpServletRequest request) {
        try {
            if (request.getHeader("Expect") == null) {
                bodyOf(request).transferTo(OutputStream.nullOutputStream());
            }
        } catch (IOException | Refusal e) {
            LOG.debug("The rest of an upload stays unread", e);
        }
    }

    private BoundedInput bodyOf(HttpServletRequest request) throws IOException, Refusal {
        // Servlet 2.4 gives the length as an int.
        String length = request.getHeader("Content-Length");
        if (length != null && Long.parseLong(length.strip()) > maxUploadBytes) {
            throw tooLarge();
        }
        return new BoundedInput(request.getInputStream(), maxUploadBytes);
    }

    private Refusal tooLarge() {
        return new Refusal(
                HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE,
                "The upload is larger than " + maxUploadBytes + " bytes (manager.maxUploadBytes)");
    }
}
