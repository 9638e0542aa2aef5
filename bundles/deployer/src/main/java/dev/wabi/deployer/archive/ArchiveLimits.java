package dev.wabi.deployer.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** How large an app may be when it is unpacked. */
public record ArchiveLimits(long maxBytes, int maxEntries) {
    /** For files that are on the disk already. */
    public static final ArchiveLimits NONE = new ArchiveLimits(Long.MAX_VALUE, Integer.MAX_VALUE);

    void checkEntries(int entries) throws IOException {
        if (entries > maxEntries) {
            throw new IOException("it has more than " + maxEntries + " entries (deploy.maxEntries)");
        }
    }

    void checkBytes(long bytes) throws IOException {
        if (bytes > maxBytes || bytes < 0) {
            throw new IOException("it unpacks to more than " + maxBytes + " bytes (deploy.maxUnpackedBytes)");
        }
    }

    Meter meter() {
        return new Meter(this);
    }

    /** Counts what is really copied, since an archive can lie about its sizes. */
    static final class Meter {
        private final ArchiveLimits limits;
        private final byte[] buffer = new byte[16 << 10];
        private long copied;

        private Meter(ArchiveLimits limits) {
            this.limits = limits;
        }

        void copy(InputStream in, OutputStream out) throws IOException {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                copied += count;
                limits.checkBytes(copied);
                out.write(buffer, 0, count);
            }
        }
    }
}
