package dev.wabi.deployer.exclusive;

import dev.wabi.deployer.loading.PreparedApp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Follows the file locks, ports, MBeans and native libraries of the versions that run. A version is known by the loader
 * that defines its classes. A kind is looked at only on behalf of versions that have used its classes.
 */
public final class ExclusiveResources {
    /** Among many starts in a row, not each needs to see what the running versions have taken since the last. */
    private static final Duration FRESH = Duration.ofMillis(50);

    private final List<Ownership> kinds =
            Stream.of(ResourceKind.values()).map(Ownership::new).toList();
    private final Map<ClassLoader, AppCode> versions = new ConcurrentHashMap<>();
    private final Leftovers leftovers = new Leftovers();
    private boolean surveyed;
    private long lastSurvey;

    /** Call it before a version's code runs. It waits for what earlier versions at the path have left. */
    public void beginStart(PreparedApp prepared, ClassLoader defining, ClassLoader appLoader) {
        leftovers.awaitFree(prepared.contextPath());
        survey();
        versions.computeIfAbsent(defining, loader -> new AppCode(prepared, loader))
                .beginStart(appLoader);
    }

    public void endStart(ClassLoader defining) {
        AppCode code = versions.get(defining);
        if (code != null) {
            updateFor(code);
            code.endStart();
        }
    }

    /** Describes what a version holds at this moment, and the next would want as well. */
    public List<String> heldBy(ClassLoader defining) {
        AppCode code = versions.get(defining);
        List<String> held = new ArrayList<>();
        if (code != null) {
            updateFor(code);
            NativeLibrary.fixedOf(code).forEach(library -> held.add(library.describe()));
            kinds.stream()
                    .flatMap(kind -> kind.of(code).stream())
                    .filter(resource -> resource.isFixedFor(code))
                    .forEach(resource -> held.add(resource.describe()));
        }
        return held;
    }

    /** Frees what a stopped version has left behind, as far as that can be done. It may run code of the app. */
    public void release(ClassLoader defining) {
        AppCode code = versions.get(defining);
        if (code == null) {
            return;
        }
        updateFor(code);
        versions.remove(defining);
        ShutdownHooks.removeThoseOf(code);
        for (NativeLibrary library : NativeLibrary.fixedOf(code)) {
            leftovers.add(code.contextPath(), library.describe(), library::isLoaded);
        }
        for (Ownership kind : kinds) {
            List<Resource> left = kind.remove(code);
            left.forEach(Resource::free);
            for (Resource resource : left) {
                if (resource.isFixedFor(code) && kind.isPresent(resource)) {
                    leftovers.add(code.contextPath(), resource.describe(), () -> kind.isPresent(resource));
                }
            }
            if (!left.isEmpty()) {
                kind.update(versions.values());
            }
        }
    }

    /** For a version that was left to hang. */
    public void forget(ClassLoader defining) {
        AppCode code = versions.remove(defining);
        if (code != null) {
            kinds.forEach(kind -> kind.remove(code));
        }
    }

    public void awaitLeftovers(String contextPath) {
        leftovers.awaitFree(contextPath);
    }

    /** What is there before a start is not that version's. The first survey finds Wabi's own. */
    private synchronized void survey() {
        if (!surveyed || System.nanoTime() - lastSurvey > FRESH.toNanos()) {
            kinds.stream()
                    .filter(kind -> !surveyed || versions.values().stream().anyMatch(kind::concerns))
                    .forEach(kind -> kind.update(versions.values()));
            surveyed = true;
            lastSurvey = System.nanoTime();
        }
    }

    private void updateFor(AppCode code) {
        kinds.stream().filter(kind -> kind.concerns(code)).forEach(kind -> kind.update(versions.values()));
    }
}
