package dev.wabi.deployer.scan;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.deployer.descriptor.DescriptorOutline;
import dev.wabi.deployer.descriptor.ParsedDescriptor;
import dev.wabi.deployer.scan.AppScan.Annotated;
import dev.wabi.deployer.scan.AppScan.ApiUse;
import dev.wabi.deployer.scan.AppScan.Fragment;
import dev.wabi.deployer.scan.AppScan.Initializer;
import dev.wabi.deployer.scan.AppScan.Jar;
import dev.wabi.deployer.scan.AppScan.Phase;
import dev.wabi.deployer.support.Disk;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the scan of one version of an app in a file. The file is not synced: one that is cut short, damaged or of
 * another format fails its checksum or its key, and the app is scanned again.
 */
public final class ScanCache {
    private static final Logger LOG = LoggerFactory.getLogger(ScanCache.class);

    /** Raise it also when the scanner learns to find something new. */
    private static final int FORMAT = 2;

    private interface Writer<T> {
        void write(T value) throws IOException;
    }

    private interface Reader<T> {
        T read() throws IOException;
    }

    private ScanCache() {}

    public static AppScan get(Path file, AppFiles app, ParsedDescriptor webXml, ApiLevel level) throws IOException {
        String key = key(app, webXml, level);
        try {
            DataInputStream in;
            try (InputStream stored = Files.newInputStream(file)) {
                in = new DataInputStream(new ByteArrayInputStream(new GZIPInputStream(stored).readAllBytes()));
            }
            if (in.readInt() == FORMAT && in.readUTF().equals(key)) {
                return read(in);
            }
        } catch (IOException e) {
            LOG.debug("{} holds no scan: {}", file, e.toString());
        }
        AppScan scan;
        try (ClassIndex index = new ClassIndex(app)) {
            scan = AppScanner.scan(index, webXml, level);
        }
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(bytes)))) {
                out.writeInt(FORMAT);
                out.writeUTF(key);
                write(scan, out);
            }
            Files.write(file, bytes.toByteArray());
        } catch (IOException e) {
            LOG.warn("Cannot write {}, so the app is scanned again at its next start: {}", file, e.toString());
        }
        return scan;
    }

    /** What can change under one version: the level, the shared jars and bundles, and through placeholders what web.xml says. */
    private static String key(AppFiles app, ParsedDescriptor webXml, ApiLevel level) {
        StringBuilder key = new StringBuilder(level.name())
                .append(AppScanner.components(webXml.descriptor()))
                .append(webXml.descriptor().metadataComplete())
                .append(webXml.absoluteOrdering());
        for (Path entry : app.shared()) {
            key.append(entry.getFileName())
                    .append(entry.toFile().length())
                    .append(entry.toFile().lastModified());
        }
        for (Dependency dependency : app.dependencies()) {
            Bundle bundle = dependency.wiring().getBundle();
            key.append(bundle.getLocation()).append(bundle.getLastModified());
        }
        return Disk.digest(key.toString());
    }

    private static void write(AppScan scan, DataOutputStream out) throws IOException {
        writeList(out, scan.jars(), jar -> {
            out.writeUTF(jar.source());
            out.writeBoolean(jar.isShared());
            out.writeBoolean(jar.hasFragment());
            out.writeBoolean(jar.hasResources());
        });
        writeList(out, scan.annotated(), annotated -> {
            out.writeUTF(annotated.source());
            out.writeUTF(annotated.className());
            out.writeUTF(annotated.annotation());
            writeList(out, annotated.elements().entrySet(), element -> {
                out.writeUTF(element.getKey());
                writeList(out, element.getValue(), out::writeUTF);
            });
        });
        writeList(out, scan.initializers(), initializer -> {
            out.writeUTF(initializer.source());
            out.writeUTF(initializer.className());
            writeList(out, initializer.handled(), out::writeUTF);
            writeList(out, initializer.users(), out::writeUTF);
            out.writeBoolean(initializer.mayGuard());
        });
        writeList(out, scan.fragments(), fragment -> {
            out.writeUTF(fragment.source());
            out.writeUTF(fragment.outline().name());
            out.writeBoolean(fragment.outline().metadataComplete());
            writeList(out, fragment.outline().elements(), out::writeUTF);
            writeList(out, fragment.outline().mappedFilters(), out::writeUTF);
            out.writeUTF(fragment.outline().fault());
        });
        writeList(out, scan.resourceJars(), out::writeUTF);
        writeList(out, scan.uses(), use -> {
            out.writeUTF(use.source());
            out.writeUTF(use.level().name());
            out.writeUTF(use.phase().name());
            out.writeUTF(use.text());
        });
        writeList(out, scan.faults(), out::writeUTF);
    }

    private static AppScan read(DataInputStream in) throws IOException {
        Reader<List<String>> texts = () -> readList(in, in::readUTF);
        Reader<Map<String, List<String>>> elements =
                () -> readList(in, () -> Map.entry(in.readUTF(), texts.read())).stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        return new AppScan(
                readList(in, () -> new Jar(in.readUTF(), in.readBoolean(), in.readBoolean(), in.readBoolean())),
                readList(in, () -> new Annotated(in.readUTF(), in.readUTF(), in.readUTF(), elements.read())),
                readList(
                        in,
                        () -> new Initializer(
                                in.readUTF(), in.readUTF(), texts.read(), texts.read(), in.readBoolean())),
                readList(
                        in,
                        () -> new Fragment(
                                in.readUTF(),
                                new DescriptorOutline(
                                        in.readUTF(), in.readBoolean(), texts.read(), texts.read(), in.readUTF()))),
                texts.read(),
                readList(
                        in,
                        () -> new ApiUse(
                                in.readUTF(),
                                ApiLevel.valueOf(in.readUTF()),
                                Phase.valueOf(in.readUTF()),
                                in.readUTF())),
                texts.read());
    }

    private static <T> void writeList(DataOutputStream out, Collection<T> values, Writer<T> writer) throws IOException {
        out.writeInt(values.size());
        for (T value : values) {
            writer.write(value);
        }
    }

    private static <T> List<T> readList(DataInputStream in, Reader<T> reader) throws IOException {
        List<T> values = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            values.add(reader.read());
        }
        return values;
    }
}
