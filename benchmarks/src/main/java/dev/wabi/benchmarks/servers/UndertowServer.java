package dev.wabi.benchmarks.servers;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Undertow is a library, so {@link UndertowMain} stands in for a distribution. It takes one app. */
public final class UndertowServer extends Server {
    private boolean tls;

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
    public void enableTls() {
        tls = true;
    }

    @Override
    ProcessBuilder command() {
        Path app = apps().resolve("bench");
        ProcessBuilder undertow = java(
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                String.join(
                        File.pathSeparator,
                        app + "/WEB-INF/classes",
                        System.getProperty("java.class.path"),
                        app + "/WEB-INF/lib/*"),
                UndertowMain.class.getName(),
                Integer.toString(port),
                app.toString());
        if (tls) {
            undertow.command().addAll(List.of(Integer.toString(securePort), KeyStoreFile.PATH.toString()));
        }
        return undertow;
    }

    @Override
    Path apps() {
        return folder.resolve("webapps");
    }
}
