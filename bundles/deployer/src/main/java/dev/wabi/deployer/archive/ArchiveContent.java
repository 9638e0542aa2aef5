package dev.wabi.deployer.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** The entries of an archive, which is a ZIP file or an installed bundle. */
final class ArchiveContent implements Content {
    private interface Entry {
        InputStream open() throws IOException;
    }

    private final Map<String, Entry> entries;
    private final @Nullable ZipFile zip;

    private ArchiveContent(Map<String, Entry> entries, @Nullable ZipFile zip) {
        entries.remove("");
        this.entries = entries;
        this.zip = zip;
    }

    static Content ofBundle(Bundle bundle, boolean withFragments, ArchiveLimits limits) throws IOException {
        Map<String, Entry> entries = new LinkedHashMap<>();
        // One pass over the entries: getEntryPaths would make one for each folder.
        Enumeration<URL> found = bundle.findEntries("/", null, true);
        while (found != null && found.hasMoreElements()) {
            URL url = found.nextElement();
            // The URL holds the name unescaped, so a part of the name can look like a query or a fragment.
            String path = url.getRef() == null ? url.getFile() : url.getFile() + "#" + url.getRef();
            if (withFragments || bundle.getEntry(path) != null) {
                entries.putIfAbsent(EntryNames.normalise(path), url::openStream);
                limits.checkEntries(entries.size());
            }
        }
        return new ArchiveContent(entries, null);
    }

    static Content ofZip(Path file, ArchiveLimits limits) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no such file");
        }
        if (ZipDirectory.digest(file) == null) {
            throw new IOException("it is not a ZIP archive, or only a part of one");
        }
        ZipFile zip = openZip(file);
        try {
            limits.checkEntries(zip.size());
            Map<String, Entry> entries = new LinkedHashMap<>();
            long bytes = 0;
            for (ZipEntry entry : Collections.list(zip.entries())) {
                bytes += entry.getSize();
                limits.checkBytes(bytes);
                entries.put(EntryNames.normalise(entry.getName()), () -> openChecked(zip, entry.getName()));
            }
            return new ArchiveContent(entries, zip);
        } catch (IOException | RuntimeException e) {
            zip.close();
            throw e;
        }
    }

    private static ZipFile openZip(Path file) throws IOException {
        try {
            return openZip(file, StandardCharsets.UTF_8);
        } catch (ZipException perhapsNotUtf8) {
            return openZip(file, Charset.forName("IBM437"));
        }
    }

    /** The JDK checks the names when it opens an archive, but an entry's comment only when it is listed. */
    private static ZipFile openZip(Path file, Charset charset) throws IOException {
        ZipFile zip = new ZipFile(file.toFile(), charset);
        try {
            zip.stream().forEach(listed -> {});
            return zip;
        } catch (IllegalArgumentException e) {
            zip.close();
            throw new ZipException("the comment of an entry is damaged");
        }
    }

    private static InputStream openChecked(ZipFile zip, String name) throws IOException {
        // By name, as ZipFile does it: of two entries with one name, the stream and the checksum must be of the same.
        ZipEntry entry = zip.getEntry(name);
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
    public Set<String> names() {
        return entries.keySet();
    }

    @Override
    public InputStream open(String name) throws IOException {
        return requireNonNull(entries.get(name)).open();
    }

    @Override
    public void close() throws IOException {
        if (zip != null) {
            zip.close();
        }
    }
}
