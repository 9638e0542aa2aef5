package dev.wabi.dispatcher.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.dispatcher.mapping.HiddenFolders;
import dev.wabi.dispatcher.syntax.PercentCoding;
import dev.wabi.dispatcher.syntax.StatusPage;
import java.io.IOException;
import java.util.Set;
import javax.servlet.ServletContext;
import javax.servlet.http.HttpServletResponse;

/** The page that names a folder's entries. */
final class FolderListing {
    private FolderListing() {}

    /** @param folder ends in a slash */
    static void send(ServletContext app, String contextPath, String folder, HttpServletResponse response)
            throws IOException {
        String title = StatusPage.escape(folder);
        StringBuilder page =
                new StringBuilder("<!DOCTYPE html>\n<title>" + title + "</title>\n<h1>" + title + "</h1>\n<ul>\n");
        Set<?> entries = app.getResourcePaths(folder);
        for (Object entry : entries == null ? Set.of() : entries) {
            String path = entry.toString();
            if (!HiddenFolders.cover(path)) {
                page.append("<li><a href=\"")
                        .append(StatusPage.escape(contextPath + PercentCoding.encodePath(path)))
                        .append("\">")
                        .append(StatusPage.escape(path.substring(folder.length())))
                        .append("</a>\n");
            }
        }
        page.append("</ul>\n");
        response.setContentType("text/html;charset=UTF-8");
        try {
            response.getOutputStream().write(page.toString().getBytes(UTF_8));
        } catch (IllegalStateException writerTaken) {
            response.getWriter().print(page);
        }
    }
}
