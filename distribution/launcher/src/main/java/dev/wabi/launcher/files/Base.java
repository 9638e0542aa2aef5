package dev.wabi.launcher.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** A base folder that this process has to itself. */
public final class Base implements Closeable {
    public static final String SETTINGS = "etc/wabi.properties";

    private final Path root;
    private final FileChannel lock;

    private Base(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    /** Makes what is missing and takes the lock, which the system frees when the process ends, however it ends. */
    public static Base open(Path root) throws IOException {
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw new IOException("the base " + root + " is not a folder");
        }
        // In a base that has been used, an empty deploy/ would remove the apps whose volume is only not mounted.
        if (Files.notExists(root.resolve("data/deployer"))) {
            Files.createDirectories(root.resolve("deploy"));
        }
        Path lockFile = Folders.createPrivate(root.resolve("data")).resolve("lock");
        FileChannel lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException("the base " + root + " is in use by another Wabi (process "
                    + Files.readString(lockFile).strip() + "); give this one its own with --base");
        }
        lock.truncate(0).write(UTF_8.encode(ProcessHandle.current().pid() + "\n"));
        for (String folder : List.of("etc", "logs", "data/tmp")) {
            Folders.createPrivate(root.resolve(folder));
        }
        if (Files.isWritable(root) && Files.notExists(root.resolve("lib"), LinkOption.NOFOLLOW_LINKS)) {
            Files.createDirectory(root.resolve("lib"));
        }
        // Config Admin keeps passwords here, so it is closed to others whoever made data/.
        Folders.restrict(Files.createDirectories(root.resolve("data/framework")));
        return new Base(root, lock);
    }

    public Path resolve(String path) {
        return root.resolve(path);
    }

    /** Copies a file into deploy/, or links a folder there, so that it is among the apps present at start. */
    public void deploy(Path app) throws IOException {
        Path target = resolve("deploy").resolve(app.getFileName());
        if (Files.exists(target) && Files.isSameFile(app, target)) {
            return;
        }
        if (Files.isDirectory(app)) {
            if (Files.isSymbolicLink(target)) {
                Files.delete(target);
            }
            Files.createSymbolicLink(target, app);
        } else if (!Files.isRegularFile(target) || Files.mismatch(app, target) >= 0) {
            Path partial = target.resolveSibling("." + target.getFileName() + ".part");
            Files.copy(app, partial, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.COPY_ATTRIBUTES);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
