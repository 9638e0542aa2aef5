package dev.wabi.benchmarks.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.console.exec.ExecClient;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The distribution as shipped. */
public final class WabiServer extends Server {
    private final List<String> options;

    public WabiServer(List<String> javaOptions, List<String> options) throws IOException {
        super("Wabi", javaOptions);
        this.options = options;
    }

    @Override
    ProcessBuilder command() {
        ProcessBuilder wabi = new ProcessBuilder(
                PROJECT.resolve("distribution/target/wabi/bin/wabi").toString(),
                "--base",
                folder.toString(),
                "--port",
                Integer.toString(port));
        wabi.command().addAll(options);
        return wabi;
    }

    @Override
    Path apps() {
        return folder.resolve("deploy");
    }

    @Override
    public void replace(String app, byte[] war) throws IOException {
        Path file = Files.write(folder.resolve(app + ".war"), war);
        if (ExecClient.run(
                        folder,
                        "web:deploy '" + file + "' /" + app,
                        new PrintStream(OutputStream.nullOutputStream(), false, UTF_8),
                        System.err)
                != 0) {
            throw new IOException("Wabi refused the new version");
        }
    }
}
