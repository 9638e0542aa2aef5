package dev.wabi.jsp.compile;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.jasper.compiler.JDTCompiler;

/**
 * Jasper's compiler, with a stamp beside each class in place of its comparison of dates. The stamp is written last, so
 * a class that a crash left half written has none. Jasper instantiates this class by its name.
 */
public final class StampingCompiler extends JDTCompiler {
    private static final String FORMAT_KEY = "format";
    private static final String FORMAT = "1";

    @Override
    public boolean isOutDated(boolean checkClass) {
        Properties stamp = new Properties();
        try (InputStream in = Files.newInputStream(stampFile())) {
            stamp.load(in);
        } catch (IOException | IllegalArgumentException e) {
            return true;
        }
        if (!FORMAT.equals(stamp.remove(FORMAT_KEY)) || stamp.isEmpty()) {
            return true;
        }
        Map<String, String> checksums = new HashMap<>();
        stamp.stringPropertyNames().forEach(key -> checksums.put(key, stamp.getProperty(key)));
        return !sources().match(checksums);
    }

    @Override
    public void compile(boolean compileClass, boolean jspcMode) throws Exception {
        Files.deleteIfExists(stampFile());
        if (ctxt.isPrototypeMode()) {
            // A stand-in for a tag file that uses itself.
            super.compile(compileClass, jspcMode);
            return;
        }
        Properties stamp = new Properties();
        sources().begin();
        try {
            super.compile(compileClass, jspcMode);
        } finally {
            sources().end(Path.of(ctxt.getClassFileName())).forEach(stamp::setProperty);
        }
        stamp.setProperty(FORMAT_KEY, FORMAT);
        Path partial = Path.of(stampFile() + ".part");
        try (OutputStream out = Files.newOutputStream(partial)) {
            stamp.store(out, null);
        }
        Files.move(partial, stampFile(), StandardCopyOption.ATOMIC_MOVE);
    }

    private Path stampFile() {
        return Path.of(ctxt.getOutputDir(), ctxt.getServletClassName() + ".stamp");
    }

    private Sources sources() {
        return (Sources) ctxt.getServletContext().getAttribute(Sources.class.getName());
    }
}
