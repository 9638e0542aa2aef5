package dev.wabi.deployer.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** Tells whether an archive, or the framework's copy of it, still holds what was written. */
public final class ArchiveCheck {
    private ArchiveCheck() {}

    private interface Entries {
        @Nullable
        InputStream open(ZipFile zip, ZipEntry entry) throws IOException;
    }

    public static boolean isWhole(Path archive) {
        return hasTheChecksums(archive, ZipFile::getInputStream);
    }

    public static boolean isCopyOf(Path archive, Bundle bundle) {
        return hasTheChecksums(archive, (zip, entry) -> {
            // A jar without OSGi headers is installed with a new manifest, and without its signatures.
            if (entry.getName().matches("META-INF/[^/]+")) {
                return zip.getInputStream(entry);
            }
            URL copy = bundle.getEntry(entry.getName());
            return copy == null ? null : copy.openStream();
        });
    }

    private static boolean hasTheChecksums(Path archive, Entries entries) {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (!entry.isDirectory() && checksum(entries.open(zip, entry)) != entry.getCrc()) {
                    return false;
                }
            }
            return true;
        } catch (IOException | IllegalArgumentException damaged) {
            return false;
        }
    }

    private static long checksum(@Nullable InputStream content) throws IOException {
        if (content == null) {
            return -1;
        }
        try (CheckedInputStream in = new CheckedInputStream(content, new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getChecksum().getValue();
        }
    }
}
