package dev.wabi.benchmarks.servers;

import static java.util.Objects.requireNonNull;

import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.server.handlers.cache.DirectBufferCache;
import io.undertow.server.handlers.resource.CachingResourceManager;
import io.undertow.server.handlers.resource.PathResourceManager;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.ServletContainerInitializerInfo;
import io.undertow.servlet.api.ServletInfo;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.servlet.DispatcherType;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.jasper.servlet.JasperInitializer;
import org.apache.jasper.servlet.JspServlet;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Serves an unpacked WAR with as many workers as Tomcat and Jetty have, a cache of static files, and Tomcat's Jasper. */
public final class UndertowMain {
    private static final int WORKERS = 200;

    private UndertowMain() {}

    /** Takes the port and the app's folder, and for TLS a second port and the key store. The app is on the class path. */
    public static void main(String[] arguments) throws Exception {
        Path root = Path.of(arguments[1]);
        DeploymentInfo app = Servlets.deployment()
                .setDeploymentName("bench")
                .setContextPath("/" + root.getFileName())
                .setClassLoader(UndertowMain.class.getClassLoader())
                .setResourceManager(new CachingResourceManager(
                        100,
                        512 << 10,
                        new DirectBufferCache(16 << 10, 10, 10 << 20),
                        new PathResourceManager(root),
                        5000))
                .addServletContainerInitializer(new ServletContainerInitializerInfo(JasperInitializer.class, Set.of()))
                .addServlet(Servlets.servlet("jsp", JspServlet.class).addMapping("*.jsp"));
        describe(
                app,
                DocumentBuilderFactory.newDefaultInstance()
                        .newDocumentBuilder()
                        .parse(root.resolve("WEB-INF/web.xml").toFile()));
        DeploymentManager manager = Servlets.defaultContainer().addDeployment(app);
        manager.deploy();
        Undertow.Builder server = Undertow.builder()
                .addHttpListener(Integer.parseInt(arguments[0]), "127.0.0.1")
                .setWorkerThreads(WORKERS)
                .setHandler(Handlers.path().addPrefixPath(app.getContextPath(), manager.start()));
        if (arguments.length > 2) {
            server.addHttpsListener(Integer.parseInt(arguments[2]), "127.0.0.1", tls(new File(arguments[3])))
                    .setServerOption(UndertowOptions.ENABLE_HTTP2, true);
        }
        server.build().start();
    }

    private static SSLContext tls(File keyStore) throws IOException, GeneralSecurityException {
        char[] password = KeyStoreFile.PASSWORD.toCharArray();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(keyStore, password), password);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return context;
    }

    /** Reads as much of web.xml as the benchmark's app uses. */
    private static void describe(DeploymentInfo app, Document webXml) throws ClassNotFoundException {
        for (Element servlet : all(webXml, "servlet")) {
            Class<? extends Servlet> type = app.getClassLoader()
                    .loadClass(text(servlet, "servlet-class"))
                    .asSubclass(Servlet.class);
            ServletInfo info = Servlets.servlet(text(servlet, "servlet-name"), type)
                    .setAsyncSupported(has(servlet, "async-supported"));
            if (has(servlet, "init-param")) {
                info.addInitParam(text(servlet, "param-name"), text(servlet, "param-value"));
            }
            app.addServlet(info);
        }
        for (Element mapping : all(webXml, "servlet-mapping")) {
            requireNonNull(app.getServlets().get(text(mapping, "servlet-name")))
                    .addMapping(text(mapping, "url-pattern"));
        }
        for (Element filter : all(webXml, "filter")) {
            app.addFilter(Servlets.filter(
                    text(filter, "filter-name"),
                    app.getClassLoader().loadClass(text(filter, "filter-class")).asSubclass(Filter.class)));
        }
        for (Element mapping : all(webXml, "filter-mapping")) {
            app.addFilterUrlMapping(text(mapping, "filter-name"), text(mapping, "url-pattern"), DispatcherType.REQUEST);
        }
    }

    private static List<Element> all(Document document, String name) {
        NodeList nodes = document.getElementsByTagName(name);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> (Element) nodes.item(i))
                .toList();
    }

    private static boolean has(Element parent, String name) {
        return parent.getElementsByTagName(name).getLength() > 0;
    }

    private static String text(Element parent, String name) {
        return parent.getElementsByTagName(name).item(0).getTextContent();
    }
}
