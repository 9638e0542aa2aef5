package dev.wabi.dispatcher.context;

import dev.wabi.dispatcher.mapping.HiddenFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.StreamSupport;

/**
 * Judges the symbolic links in an app's folder.
 *
 * @param allowed whether the app has allowLinking
 */
public record Links(Path root, boolean allowed) {
    /** Whether a file really lies at its path: behind no link, and under no other spelling of its name. */
    public boolean isDirect(Path file) throws IOException {
        return file.toRealPath()
                .toString()
                .equals(root.toRealPath().resolve(root.relativize(file)).toString());
    }

    /** Whether something is there that the app may use. No link makes a hidden folder public. */
    public boolean reaches(Path file) {
        try {
            return isDirect(file)
                    || (allowed && (HiddenFolders.cover(pathOf(root, file)) || !isHidden(file.toRealPath())));
        } catch (IOException missing) {
            return false;
        }
    }

    /** Where a file really lies, spelt as a path of the app. It starts with {@code /..} if that is outside. */
    public String target(Path file) throws IOException {
        return pathOf(root.toRealPath(), file.toRealPath());
    }

    /** Also in another app, and where this app's hidden folder is itself a link. */
    private boolean isHidden(Path real) throws IOException {
        for (String name : HiddenFolders.NAMES) {
            Path folder = root.resolve(name.substring(1));
            if (Files.exists(folder) && real.startsWith(folder.toRealPath())) {
                return true;
            }
        }
        return StreamSupport.stream(root.toRealPath().relativize(real).spliterator(), false)
                .anyMatch(segment -> HiddenFolders.cover("/" + segment));
    }

    private static String pathOf(Path folder, Path file) {
        return "/" + folder.relativize(file).toString().replace('\\', '/');
    }
}
