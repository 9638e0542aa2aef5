package dev.wabi.benchmarks.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.benchmarks.load.Http;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Tomcat as shipped, without its apps and access log, and without its limit of 100 requests on a connection. */
public final class TomcatServer extends Server {
    private final Path home = peer("apache-tomcat");
    private final String password = UUID.randomUUID().toString();

    /** @param manager whether to deploy the manager app, through which apps are replaced */
    public TomcatServer(List<String> javaOptions, boolean manager) throws IOException {
        super("Tomcat", javaOptions);
        for (String name : List.of("conf/Catalina/localhost", "logs", "temp")) {
            Files.createDirectories(folder.resolve(name));
        }
        for (String name :
                List.of("catalina.properties", "context.xml", "logging.properties", "tomcat-users.xml", "web.xml")) {
            Files.copy(home.resolve("conf/" + name), folder.resolve("conf/" + name));
        }
        Files.writeString(
                folder.resolve("conf/server.xml"),
                Files.readString(home.resolve("conf/server.xml"))
                        .replace("port=\"8005\"", "port=\"-1\"")
                        .replace(
                                "port=\"8080\"",
                                "address=\"127.0.0.1\" maxKeepAliveRequests=\"-1\" port=\"" + port + "\"")
                        .replaceAll("<Valve className=\"org.apache.catalina.valves.AccessLogValve\"[^>]*>", ""));
        if (manager) {
            Files.writeString(
                    folder.resolve("conf/Catalina/localhost/manager.xml"),
                    "<Context privileged='true' docBase='" + home.resolve("webapps/manager") + "'/>");
            Files.writeString(
                    folder.resolve("conf/tomcat-users.xml"),
                    "<tomcat-users><user username='bench' password='" + password
                            + "' roles='manager-script'/></tomcat-users>");
        }
    }

    @Override
    public void enableTls() throws IOException {
        Path file = folder.resolve("conf/server.xml");
        String connector = """
                <Connector address="127.0.0.1" port="%d" SSLEnabled="true" maxKeepAliveRequests="-1">
                  <UpgradeProtocol className="org.apache.coyote.http2.Http2Protocol"/>
                  <SSLHostConfig><Certificate certificateKeystoreFile="%s" certificateKeystorePassword="%s"/></SSLHostConfig>
                </Connector>
                """.formatted(securePort, KeyStoreFile.PATH, KeyStoreFile.PASSWORD);
        String service = "<Service name=\"Catalina\">";
        Files.writeString(file, Files.readString(file).replace(service, service + connector));
    }

    @Override
    ProcessBuilder command() {
        ProcessBuilder catalina =
                new ProcessBuilder("sh", home.resolve("bin/catalina.sh").toString(), "run");
        catalina.environment().putAll(Map.of("CATALINA_HOME", home.toString(), "CATALINA_BASE", folder.toString()));
        return catalina;
    }

    @Override
    Path apps() {
        return folder.resolve("webapps");
    }

    @Override
    public void replace(String app, byte[] war) throws IOException {
        HttpURLConnection put = Http.open(url(false) + "/manager/text/deploy?update=true&path=/" + app);
        put.setRequestMethod("PUT");
        put.setRequestProperty(
                "Authorization", "Basic " + Base64.getEncoder().encodeToString(("bench:" + password).getBytes(UTF_8)));
        put.setDoOutput(true);
        put.getOutputStream().write(war);
        String answer = Http.body(put);
        if (!answer.startsWith("OK")) {
            throw new IOException("Tomcat refused the new version: " + answer);
        }
    }
}
