package dev.wabi.deployer.archive;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** An archive that came as a stream, and lies in a folder of its own until it has been deployed. */
public record Upload(Path file) implements AutoCloseable {
    /** Under the base folder. It is emptied at each start. */
    public static final String FOLDER = "data/deployer/scratch/uploads";

    private static final int MAX_NAME_LENGTH = 120;

    static Upload receive(InputStream archive, String fileName, Path base) throws IOException {
        String safe = fileName.replaceAll("[^\\w.#+-]|^\\.", "_");
        String name = safe.substring(0, Math.min(safe.length(), MAX_NAME_LENGTH));
        Path folder = Files.createTempDirectory(Files.createDirectories(base.resolve(FOLDER)), "");
        Upload upload = new Upload(folder.resolve(name.matches("(?i).+\\.(war|jar)") ? name : name + ".war"));
        try {
            Files.copy(archive, upload.file);
            return upload;
        } catch (IOException | RuntimeException e) {
            upload.close();
            throw e;
        }
    }

    @Override
    public void close() {
        Disk.delete(file.resolveSibling(".").normalize());
    }
}
