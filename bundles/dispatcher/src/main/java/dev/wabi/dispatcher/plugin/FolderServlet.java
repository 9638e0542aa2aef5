package dev.wabi.dispatcher.plugin;

import dev.wabi.api.descriptor.DefaultServletOptions;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.BundleFolder;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.files.FileSource;
import dev.wabi.dispatcher.files.JspSources;
import dev.wabi.dispatcher.files.StaticFiles;
import java.io.IOException;
import java.util.Objects;
import javax.servlet.GenericServlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Serves a plugin's folder. Its pages have a JSP servlet of their own, so that they leave with the plugin. */
@SuppressWarnings("serial") // Every GenericServlet is Serializable; this one is never serialised.
final class FolderServlet extends GenericServlet {
    private final BundleFolder folder;
    private final JspSources jspSources;
    private final StaticFiles files;
    private final @Nullable ManagedServlet pages;

    FolderServlet(BundleFolder folder, AppContext app) {
        this.folder = folder;
        jspSources = new JspSources(app.definition().descriptor());
        files = new StaticFiles(FileSource.of(folder), jspSources, DefaultServletOptions.USUAL);
        ManagedServlet jsp = app.routing().table().named(RoutingTable.JSP_SERVLET);
        pages = jsp == null ? null : jsp.another();
    }

    @Override
    public void init() throws ServletException {
        files.init(getServletConfig());
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        String path = pathOf((HttpServletRequest) request);
        if (pages != null && jspSources.isPage(path) && folder.file(path) != null) {
            pages.load().service(request, response);
        } else {
            files.service(request, response);
        }
    }

    @Override
    public void destroy() {
        if (pages != null) {
            pages.destroy();
        }
    }

    private static String pathOf(HttpServletRequest request) {
        Object included = request.getAttribute("javax.servlet.include.servlet_path");
        Object below =
                included != null ? request.getAttribute("javax.servlet.include.path_info") : request.getPathInfo();
        return (included != null ? included : request.getServletPath()) + Objects.toString(below, "");
    }
}
