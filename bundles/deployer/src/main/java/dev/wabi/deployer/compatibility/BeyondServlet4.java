package dev.wabi.deployer.compatibility;

import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.scan.AppScan;
import dev.wabi.deployer.scan.AppScan.Annotated;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What an app declares that not even Servlet 4.0 acts on. Each text is the name of one thing. */
record BeyondServlet4(AppScan scan) {
    /** The app's own filters for jakarta.servlet, unless it has filters for javax.servlet as well. */
    List<String> guards(WebDescriptor descriptor) {
        return descriptor.filters().isEmpty()
                ? named("jakarta.servlet's @WebFilter on ", use -> isJakarta(use) && isFilter(use) && !use.isInJar())
                : List.of();
    }

    List<String> ownEndpoints() {
        return named("the WebSocket endpoints ", use -> isWebSocket(use) && !use.isInJar());
    }

    List<String> all() {
        List<String> things = new ArrayList<>(named("the WebSocket endpoints ", BeyondServlet4::isWebSocket));
        things.addAll(named("jakarta.servlet's annotations on ", BeyondServlet4::isJakarta));
        return things;
    }

    private List<String> named(String kind, Predicate<Annotated> chosen) {
        List<String> classes = scan.annotated().stream()
                .filter(chosen)
                .map(Annotated::className)
                .distinct()
                .toList();
        return classes.isEmpty() ? List.of() : List.of(kind + Compatibility.examples(classes, ", "));
    }

    private static boolean isWebSocket(Annotated use) {
        return use.annotation().contains(".websocket.");
    }

    private static boolean isJakarta(Annotated use) {
        return use.annotation().startsWith("jakarta.servlet.");
    }

    private static boolean isFilter(Annotated use) {
        return use.simpleName().equals("WebFilter");
    }
}
