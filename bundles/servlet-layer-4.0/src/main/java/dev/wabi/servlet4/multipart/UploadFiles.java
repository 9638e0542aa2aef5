package dev.wabi.servlet4.multipart;

import dev.wabi.dispatcher.context.AppContext;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Names the temporary files of uploads, and finds those that a crash has left behind. */
public final class UploadFiles {
    private static final String PREFIX = "wabi-upload-";

    /** Contexts can share a folder, so only the name tells a leftover from a file that is in use. */
    private static final String OF_THIS_RUN = PREFIX + Long.toHexString(System.currentTimeMillis()) + "-";

    private UploadFiles() {}

    static Path newIn(Path folder) {
        return folder.resolve(OF_THIS_RUN + UUID.randomUUID() + ".tmp");
    }

    /** Looks only into the app's own folder, since another server may use any other. */
    public static void deleteLeftovers(AppContext app) {
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(app.definition().workFolder(), PREFIX + "*.tmp")) {
            for (Path file : files) {
                if (!file.getFileName().toString().startsWith(OF_THIS_RUN)) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (IOException | DirectoryIteratorException unreadable) {
            app.logger().debug("Uploads of an earlier run cannot be deleted", unreadable);
        }
    }
}
