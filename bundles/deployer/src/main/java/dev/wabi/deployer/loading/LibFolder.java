package dev.wabi.deployer.loading;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The base's {@code lib/}, whose loose files and jars all WARs share through one class loader, as on Tomcat. */
public final class LibFolder {
    /** The framework property that names the folder. */
    public static final String PROPERTY = "wabi.sharedLib";

    /** The default base is the installation, whose lib/ also holds the jars that Wabi starts from. */
    private static final Pattern WABIS_OWN = Pattern.compile(
            "(wabi-launcher|wabi-.*-\\d\\.\\d|org\\.apache\\.felix\\.framework|org\\.osgi\\.service\\.(cm|log))\\.jar");

    /** It outlasts the apps, and is replaced only when the APIs that it links against are. */
    private static @Nullable LayeredClassLoader loader;

    private static List<ClassLoader> linkedAgainst = List.of();

    private LibFolder() {}

    /** The folder, then its jars by name; nothing if no folder is given. */
    public static List<Path> classPath(@Nullable String folder) throws IOException {
        if (folder == null) {
            return List.of();
        }
        Path path = Path.of(folder).toAbsolutePath().normalize();
        Stream<Path> jars = Disk.list(path).stream()
                .filter(file ->
                        String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.jar") && Files.isRegularFile(file))
                .filter(file ->
                        !WABIS_OWN.matcher(String.valueOf(file.getFileName())).matches());
        return Stream.concat(Stream.of(path), jars).toList();
    }

    /** Jars that have come since the last call are appended. */
    static synchronized ClassLoader loader(List<Path> classPath, List<Library> platform) {
        List<ClassLoader> apis = platform.stream().map(Library::loader).toList();
        LayeredClassLoader shared = loader;
        if (shared == null || !apis.equals(linkedAgainst)) {
            shared = new LayeredClassLoader("lib/", List.of(), platform, List.of(), ClassLoader.getSystemClassLoader());
            loader = shared;
            linkedAgainst = apis;
        }
        classPath.forEach(shared::append);
        return shared;
    }
}
