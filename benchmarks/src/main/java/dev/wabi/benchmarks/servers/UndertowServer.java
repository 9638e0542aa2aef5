package dev.wabi.benchmarks.servers;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Undertow is a library, so {@link UndertowMain} stands in for a distribution. It takes one app. */
public final class UndertowServer extends Server {
    public UndertowServer(List<String> javaOptions) throws IOException {
        super("Undertow", javaOptions);
    }

    @Override
    public void add(String app, byte[] war) throws IOException {
        try (ZipInputStream entries = new ZipInputStream(new ByteArrayInputStream(war))) {
            for (ZipEntry entry = entries.getNextEntry(); entry != null; entry = entries.getNextEntry()) {
                Path file = apps().resolve(app).resolve(entry.getName());
                if (!entry.isDirectory()) {
                    Files.createDirectories(requireNonNull(file.getParent()));
                    Files.copy(entries, file);
                }
            }
        }
    }

    @Override
    ProcessBuilder command() {
        return java(
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                UndertowMain.class.getName(),
                Integer.toString(port),
                apps().resolve("bench").toString());
    }

    @Override
    Path apps() {
        return folder.resolve("webapps");
    }
}
