package dev.wabi.deployer.loading;

import dev.wabi.deployer.archive.Content;
import dev.wabi.deployer.support.Disk;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds and mends unpacked files that a power cut has damaged. An index of their sizes makes the usual check one look
 * at each file; only a difference, or an unclean end, has them compared with the bundle.
 */
record UnpackedFiles(Path folder, Path index) {
    private static final Logger LOG = LoggerFactory.getLogger(UnpackedFiles.class);
    /** Entries are relative paths, so none has this name. */
    private static final String COUNT = "/count";

    /** Notes the sizes that the entries have now. */
    void writeIndex(Content content) throws IOException {
        Map<String, String> sizes = new HashMap<>();
        for (String name : content.names()) {
            File file = new File(folder.toFile(), name);
            if (file.isFile()) {
                sizes.put("./" + name, Long.toString(file.length()));
            }
        }
        sizes.put(COUNT, Integer.toString(sizes.size()));
        Disk.storeWithoutSync(index, sizes);
    }

    /** An empty index calls for the full check, in which a missing file is lost and not deleted by the app. */
    void distrust() throws IOException {
        Files.write(index, new byte[0]);
    }

    boolean looksWhole() {
        Map<String, String> sizes = readIndex();
        return sizes != null
                && !sizes.isEmpty()
                && sizes.entrySet().stream()
                        .allMatch(size -> size.getKey().equals(COUNT)
                                || size.getValue()
                                        .equals(Long.toString(new File(folder.toFile(), size.getKey()).length())));
    }

    /** Writes the damaged files again. What the app has added, changed or deleted stays so. */
    void repair(Content content) throws IOException {
        boolean missingIsLost = readIndex() == null;
        int mended = 0;
        for (String name : content.names()) {
            File file = new File(folder.toFile(), name);
            if (name.endsWith("/")) {
                if (missingIsLost) {
                    file.mkdirs();
                }
            } else if (file.exists() ? file.isFile() && isDamaged(file, content, name) : missingIsLost) {
                file.getParentFile().mkdirs();
                try (InputStream in = content.open(name);
                        OutputStream out = new FileOutputStream(file)) {
                    in.transferTo(out);
                }
                mended++;
            }
        }
        if (mended > 0) {
            LOG.warn("Damaged files in {} were unpacked again: {}", folder, mended);
        }
        writeIndex(content);
    }

    /** Null if it is damaged; empty if there is none. */
    private @Nullable Map<String, String> readIndex() {
        try {
            Map<String, String> sizes = Disk.load(index);
            return sizes.isEmpty() || Integer.toString(sizes.size() - 1).equals(sizes.get(COUNT)) ? sizes : null;
        } catch (IOException e) {
            return null;
        }
    }

    /** A power cut leaves a file short, or with zeros in place of blocks. Other changes are the app's, except to code. */
    private static boolean isDamaged(File file, Content content, String name) throws IOException {
        boolean differs = false;
        try (InputStream found = new FileInputStream(file);
                InputStream original = content.open(name)) {
            while (true) {
                byte[] is = found.readNBytes(8192);
                byte[] was = original.readNBytes(8192);
                if (is.length == 0) {
                    return differs || was.length > 0;
                }
                if (!Arrays.equals(is, was)) {
                    differs = true;
                    boolean rewritten = is.length > was.length
                            || IntStream.range(0, is.length).anyMatch(i -> is[i] != was[i] && is[i] != 0);
                    if (rewritten) {
                        return name.endsWith(".class") || name.endsWith(".jar");
                    }
                }
            }
        }
    }
}
