package dev.wabi.benchmarks.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs files, classes of this module and jars as a WAR. */
final class WarBuilder {
    private final Map<String, byte[]> entries = new TreeMap<>();

    WarBuilder file(String path, String text) {
        return add(path, text.getBytes(UTF_8));
    }

    WarBuilder classes(Stream<String> names) throws IOException {
        for (String name : names.toList()) {
            String path = name.replace('.', '/') + ".class";
            try (InputStream in = WarBuilder.class.getResourceAsStream("/" + path)) {
                add("WEB-INF/classes/" + path, in.readAllBytes());
            }
        }
        return this;
    }

    WarBuilder jarsOf(Path folder) throws IOException {
        try (Stream<Path> jars = Files.list(folder)) {
            for (Path jar : jars.toList()) {
                add("WEB-INF/lib/" + jar.getFileName(), Files.readAllBytes(jar));
            }
        }
        return this;
    }

    byte[] toBytes() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream war = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                war.putNextEntry(new ZipEntry(entry.getKey()));
                war.write(entry.getValue());
            }
        }
        return bytes.toByteArray();
    }

    private WarBuilder add(String path, byte[] content) {
        for (int end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
            entries.put(path.substring(0, end + 1), new byte[0]);
        }
        entries.put(path, content);
        return this;
    }
}
