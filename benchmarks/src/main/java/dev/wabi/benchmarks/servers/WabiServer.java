package dev.wabi.benchmarks.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.console.exec.ExecClient;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A distribution as shipped. */
public final class WabiServer extends Server {
    private final Path installation;
    private final List<String> options;

    public WabiServer(String name, Path installation, List<String> javaOptions, List<String> options)
            throws IOException {
        super(name, javaOptions);
        this.installation = installation;
        this.options = new ArrayList<>(options);
    }

    @Override
    public void enableTls() {
        for (String setting :
                List.of("port=" + securePort, "keyStore=" + KeyStoreFile.PATH, "password=" + KeyStoreFile.PASSWORD)) {
            options.addAll(List.of("--set", "tls." + setting));
        }
    }

    @Override
    ProcessBuilder command() {
        ProcessBuilder wabi = new ProcessBuilder(
                installation.resolve("bin/wabi").toString(),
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
