package dev.wabi.deployer.tomcat;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The bytes of one of Tomcat's context files.
 *
 * @param name how messages call it
 */
@SuppressWarnings("ArrayRecordComponent") // It is only handed on, and never compared.
public record ContextFile(String name, byte[] xml) {
    public static final String IN_APP = "META-INF/context.xml";

    static final int MAX_BYTES = 1 << 20;
    static final String HOST_FOLDER = "conf/Catalina/localhost";
    /** Where a file NAME.xml configures the app NAME, the one that counts first. */
    static final List<String> FOLDERS = List.of(HOST_FOLDER, "deploy");

    private static final List<String> DEFAULTS = List.of("conf/context.xml", HOST_FOLDER + "/context.xml.default");

    public static ContextFile read(String name, InputStream in) throws IOException {
        return new ContextFile(name, in.readNBytes(MAX_BYTES + 1));
    }

    /** The files for all apps, then this app's. As on Tomcat, one in the base folder replaces the one in the app. */
    public static List<ContextFile> findAll(Path base, String contextPath, Path appFiles, List<String> warnings)
            throws Failure {
        List<ContextFile> found = new ArrayList<>();
        for (String name : DEFAULTS) {
            addIfPresent(base, name, found);
        }
        List<ContextFile> own = new ArrayList<>();
        for (String folder : FOLDERS) {
            addIfPresent(base, folder + "/" + ContextPaths.fileName(contextPath) + ".xml", own);
        }
        addIfPresent(appFiles, IN_APP, own);
        own.stream().limit(1).forEach(found::add);
        own.stream()
                .skip(1)
                .forEach(other -> warnings.add(other.name + " is not used, as " + own.get(0).name + " replaces it"));
        return found;
    }

    /** A link that leads nowhere counts as a file that cannot be read, since it may stand for a restriction. */
    private static void addIfPresent(Path folder, String name, List<ContextFile> found) throws Failure {
        Path file = folder.resolve(name);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            try (InputStream in = Files.newInputStream(file)) {
                found.add(read(name, in));
            } catch (IOException e) {
                throw Failure.of(name + " cannot be read", e);
            }
        }
    }
}
