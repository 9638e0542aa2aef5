package dev.wabi.example.plugin;

import dev.wabi.api.plugin.PluginServlet;
import java.io.IOException;
import javax.servlet.Servlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.service.component.annotations.Component;

/** A page that the example's web.xml knows nothing of. */
@Component(service = Servlet.class)
@PluginServlet(app = "/example", name = "plugin-page", patterns = PluginPage.PATH)
public final class PluginPage extends HttpServlet {
    static final String PATH = "/plugin";
    private static final long serialVersionUID = 1L;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setContentType("text/html;charset=UTF-8");
        response.getWriter().print("""
                <!DOCTYPE html>
                <html lang="en">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <title>Plugin · Wabi example</title>
                <link rel="stylesheet" href="style.css">
                <header><strong>Wabi</strong><nav><a href="./">Back to the example</a></nav></header>
                <h1>Hello from a plugin</h1>
                <p>This page comes from a bundle of its own, which joined the example while it ran.
                Stop that bundle, and the page and its menu entry are gone.</p>
                </html>
                """);
    }
}
