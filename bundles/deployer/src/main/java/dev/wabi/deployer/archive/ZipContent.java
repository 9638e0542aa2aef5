package dev.wabi.deployer.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The content of an archive. */
final class ZipContent implements Content {
    private final ZipFile zip;
    private final Map<String, ZipEntry> entries = new LinkedHashMap<>();

    private ZipContent(ZipFile zip) {
        this.zip = zip;
    }

    static ZipContent open(Path file, ArchiveLimits limits) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no such file");
        }
        if (ZipDirectory.digest(file) == null) {
            throw new IOException("it is not a ZIP archive, or only a part of one");
        }
        ZipContent content = new ZipContent(openZip(file));
        try {
            content.index(limits);
            return content;
        } catch (IOException | RuntimeException e) {
            content.close();
            throw e;
        }
    }

    private static ZipFile openZip(Path file) throws IOException {
        try {
            return new ZipFile(file.toFile());
        } catch (ZipException perhapsNotUtf8) {
            return new ZipFile(file.toFile(), Charset.forName("IBM437"));
        }
    }

    private void index(ArchiveLimits limits) throws IOException {
        limits.checkEntries(zip.size());
        long bytes = 0;
        for (ZipEntry entry : Collections.list(zip.entries())) {
            bytes += entry.getSize();
            limits.checkBytes(bytes);
            entries.put(EntryNames.normalise(entry.getName()), entry);
        }
        entries.remove("");
    }

    @Override
    public Set<String> names() {
        return entries.keySet();
    }

    @Override
    public InputStream open(String name) throws IOException {
        // By name, as ZipFile does it: of two entries with one name, the stream and the checksum must be of the same.
        ZipEntry entry = zip.getEntry(requireNonNull(entries.get(name)).getName());
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException("the entry " + name + " is damaged");
                }
                return count;
            }
        };
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
