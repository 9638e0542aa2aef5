package dev.wabi.deployer.archive;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes content as a jar or as a folder. */
public final class Packer {
    private static final Logger LOG = LoggerFactory.getLogger(Packer.class);
    private static final Pattern REPLACED =
            Pattern.compile("META-INF/(MANIFEST\\.MF|[^/]+\\.(SF|DSA|RSA|EC)|SIG-[^/]+)?", Pattern.CASE_INSENSITIVE);

    private Packer() {}

    /** Writes a jar with a new manifest, and so without the signatures, which that would break (128.4.6). */
    public static void pack(Content content, Manifest manifest, Path jar, ArchiveLimits limits) throws IOException {
        manifest.getMainAttributes().putIfAbsent(Attributes.Name.MANIFEST_VERSION, "1.0");
        for (Attributes section : manifest.getEntries().values()) {
            section.keySet()
                    .removeIf(name -> name.toString().toLowerCase(Locale.ROOT).endsWith("-digest"));
        }
        manifest.getEntries().values().removeIf(Attributes::isEmpty);
        ArchiveLimits.Meter meter = limits.meter();
        Files.createDirectories(jar.getParent());
        try (JarOutputStream out =
                new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)), manifest)) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (String name : withFolders(content.names(), limits)) {
                if (!REPLACED.matcher(name).matches()) {
                    out.putNextEntry(new ZipEntry(name));
                    copy(content, name, out, meter);
                }
            }
        }
    }

    /** The files get the present time, so that no cache takes a new version's file for the old one's. */
    public static void unpack(Content content, Path folder, ArchiveLimits limits) throws IOException {
        ArchiveLimits.Meter meter = limits.meter();
        Set<Path> made = new HashSet<>();
        Files.createDirectories(folder);
        for (String name : content.names()) {
            Path target;
            try {
                target = folder.resolve(name);
            } catch (InvalidPathException e) {
                LOG.warn("{} is left out: this system cannot name such a file. Run Wabi in a UTF-8 locale.", name);
                continue;
            }
            Path parent = name.endsWith("/") ? target : target.getParent();
            if (made.add(parent)) {
                Files.createDirectories(parent);
            }
            if (!name.endsWith("/")) {
                try (OutputStream out = Files.newOutputStream(target)) {
                    copy(content, name, out, meter);
                }
            }
        }
    }

    /** Not every archive has entries for its folders, and the framework needs them for a class path. */
    private static Set<String> withFolders(Set<String> names, ArchiveLimits limits) throws IOException {
        Set<String> all = new LinkedHashSet<>();
        for (String name : names) {
            for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
                all.add(name.substring(0, slash + 1));
            }
            all.add(name);
            limits.checkEntries(all.size());
        }
        return all;
    }

    private static void copy(Content content, String name, OutputStream out, ArchiveLimits.Meter meter)
            throws IOException {
        if (!name.endsWith("/")) {
            try (InputStream in = content.open(name)) {
                meter.copy(in, out);
            }
        }
    }
}
