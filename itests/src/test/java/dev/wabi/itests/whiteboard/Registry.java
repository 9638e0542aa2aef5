package dev.wabi.itests.whiteboard;

import static dev.wabi.itests.support.Project.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayOutputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.osgi.service.useradmin.Authorization;

/** The tests' side of {@link Control}. What a test has registered goes when it ends. */
final class Registry implements AfterEachCallback {
    static final String RANK = "service.ranking";
    private static final Set<String> INSTALLED = new HashSet<>();

    private final String bundle;

    /** @param bundle the name of the bundle that registers, which starts with "control" */
    Registry(String bundle) {
        this.bundle = bundle;
    }

    /** Not the usual shared server, since preprocessors and default helpers would reach the other tests. */
    static Wabi server() {
        return Wabi.shared("--servlet-api", "4.0", "--set", "app.pluginDrainSeconds=2");
    }

    static Visitor visitor() {
        return server().visitor();
    }

    static Reply get(String target, String... headers) {
        return visitor().get(target, headers);
    }

    static CompletableFuture<Reply> getLater(String target) {
        return later(() -> get(target));
    }

    static <T> CompletableFuture<T> later(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start());
    }

    /** The value of context.select for a context's name. */
    static String in(String context) {
        return "(osgi.http.whiteboard.context.name=" + context + ")";
    }

    static Archive archive(String name) {
        return Archive.bundle(name)
                .header("Bundle-Activator", Control.class.getName())
                .classes(Control.class, Probe.class, Authorization.class)
                .file("top.txt", "above the resources")
                .file("www/a.txt", "from " + name)
                .file("www/a.page", "a page")
                .file("www/sub/b.txt", "b");
    }

    /**
     * Registers a {@link Probe} and returns the service's id.
     *
     * @param types simple names with commas between them
     * @param properties keys and values in turn. A key that starts with a dot is one of the whiteboard's
     */
    long add(String types, String label, Object... properties) {
        return Long.parseLong(order("register", types, label, properties));
    }

    long servlet(String label, Object patterns, Object... more) {
        return add("Servlet", label, join(more, ".servlet.pattern", patterns));
    }

    long errorPage(String label, Object errors, Object... more) {
        return add("Servlet", label, join(more, ".servlet.errorPage", errors));
    }

    long filter(String label, Object patterns, Object... more) {
        return add("Filter", label, join(more, ".filter.pattern", patterns));
    }

    long resource(Object patterns, Object prefix, Object... more) {
        return add("Object", "resource", join(more, ".resource.pattern", patterns, ".resource.prefix", prefix));
    }

    long helper(String name, Object path, Object... more) {
        return add("ServletContextHelper", name, join(more, ".context.name", name, ".context.path", path));
    }

    long listener(String types, String label, Object... more) {
        return add(types, label, join(more, ".listener", "TRUE"));
    }

    String modify(long id, Object... properties) {
        return order("modify", Long.toString(id), "", properties);
    }

    String remove(long id) {
        return ask("unregister", Long.toString(id));
    }

    /** What has happened since the last call. */
    List<String> journal() {
        return ask("journal", "").lines().toList();
    }

    /** Returns the journal up to then. */
    List<String> awaitJournal(String entry) {
        List<String> entries = new ArrayList<>();
        eventually(() -> {
            entries.addAll(journal());
            assertThat(entries).contains(entry);
        });
        return entries;
    }

    /** The DTOs of one service, a line each: the type, then each field as {@code name=value;}. */
    List<String> dtos(long id) {
        return ask("dtos", "")
                .lines()
                .filter(line -> line.contains(" serviceId=" + id + ";"))
                .toList();
    }

    String dto(long id) {
        List<String> dtos = dtos(id);
        assertThat(dtos).hasSize(1);
        return dtos.get(0);
    }

    void assertFailed(long id, String type, int reason) {
        assertThat(dto(id)).startsWith("Failed" + type + "DTO ").contains("failureReason=" + reason + ";");
    }

    String ask(String order, String subject) {
        return order(order, subject, "");
    }

    @Override
    public void afterEach(ExtensionContext test) {
        ask("reset", "");
    }

    private String order(String order, String subject, String label, Object... properties) {
        synchronized (INSTALLED) {
            if (INSTALLED.add(bundle)) {
                server().installAndStart(archive(bundle));
            }
        }
        Map<String, Object> map = new HashMap<>(Map.of("label", label));
        for (int i = 0; i < properties.length; i += 2) {
            map.put(((String) properties[i]).replaceFirst("^\\.", "osgi.http.whiteboard."), properties[i + 1]);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Unchecked.run(() -> {
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(order);
                out.writeObject(subject);
                out.writeObject(map);
            }
        });
        return visitor().send("POST", "/" + bundle, bytes.toByteArray()).ok();
    }

    private static Object[] join(Object[] more, Object... first) {
        return Stream.concat(Stream.of(first), Stream.of(more)).toArray();
    }
}
