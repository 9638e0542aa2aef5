package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** The tests' handle on one {@link SessionApp}, at a path of its own. */
final class Shop {
    static final String DISTRIBUTABLE = "<distributable/>";

    private static final AtomicInteger NUMBER = new AtomicInteger();

    final String name;
    final String path;
    private final Path folder = Project.scratch();
    private final String elements;
    private int eventsSeen;

    /** @param elements more for web.xml */
    Shop(String elements) {
        this("sessions" + NUMBER.incrementAndGet(), elements);
    }

    Shop(String name, String elements) {
        this.name = name;
        this.path = "/" + name;
        this.elements = elements;
    }

    Archive war(String version) {
        return fill(Archive.war(), version);
    }

    Archive fill(Archive empty, String version) {
        return empty.webXml(elements + parameter("folder", folder) + parameter("version", version))
                .file("WEB-INF/classes/session-app", "")
                .listener(SessionApp.First.class)
                .listener(SessionApp.Second.class)
                .servlet(SessionApp.Script.class, "/run", "/private/run")
                // Last, since each nested class brings an empty shell of it.
                .classes(SessionApp.class);
    }

    Shop deployTo(Wabi... servers) {
        for (Wabi server : servers) {
            server.deploy(path, war("v1"));
        }
        return this;
    }

    String target(String steps) {
        return path + "/run?do=" + steps;
    }

    Reply ask(Visitor visitor, String steps) {
        return visitor.get(target(steps));
    }

    String run(Visitor visitor, String steps) {
        return ask(visitor, steps).ok();
    }

    /** Starts a request, and returns when it has come to its step {@code wait:GATE}. */
    Paused pause(Visitor visitor, String steps) {
        String gate = steps.replaceAll(".*wait:(\\w+).*", "$1");
        CompletableFuture<Reply> reply =
                CompletableFuture.supplyAsync(() -> ask(visitor, steps), work -> new Thread(work).start());
        awaitEvent("waiting at " + gate);
        return () -> {
            Project.write(folder.resolve(gate), new byte[0]);
            return reply.join();
        };
    }

    List<String> events() {
        Path file = folder.resolve("events");
        return Files.exists(file) ? Unchecked.get(() -> Files.readAllLines(file)) : List.of();
    }

    /** The events since the last call. */
    List<String> newEvents() {
        List<String> all = events();
        List<String> fresh = all.subList(eventsSeen, all.size());
        eventsSeen = all.size();
        return fresh;
    }

    void awaitEvent(String event) {
        Project.eventually(() -> assertThat(events()).contains(event));
    }

    /** Declares a form login for /private/, for the role {@code customer}. */
    static String formLogin() {
        return """
                <security-constraint>
                  <web-resource-collection>
                    <web-resource-name>private</web-resource-name><url-pattern>/private/*</url-pattern>
                  </web-resource-collection>
                  <auth-constraint><role-name>customer</role-name></auth-constraint>
                </security-constraint>
                <login-config>
                  <auth-method>FORM</auth-method>
                  <form-login-config>
                    <form-login-page>/login.html</form-login-page><form-error-page>/login.html</form-error-page>
                  </form-login-config>
                </login-config>
                <security-role><role-name>customer</role-name></security-role>
                """;
    }

    private static String parameter(String name, Object value) {
        return "<context-param><param-name>" + name + "</param-name><param-value>" + value
                + "</param-value></context-param>";
    }

    interface Paused {
        Reply resume();
    }
}
