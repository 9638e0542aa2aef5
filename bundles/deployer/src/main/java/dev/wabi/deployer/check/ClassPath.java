package dev.wabi.deployer.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.objectweb.asm.ClassReader;

/** Where an app's classes lie, and what its manifest gets from elsewhere. */
final class ClassPath {
    private static final int MAX_CLASS_BYTES = 16 * 1024 * 1024;
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

    private final AppFiles files;
    private final Attributes manifest;
    private final List<String> entries;

    /** Is shown each class, with the entry of the class path that holds it. */
    interface Visitor {
        void visit(String entry, ClassReader type);
    }

    ClassPath(AppFiles files) throws IOException {
        this.files = files;
        if (files.has(JarFile.MANIFEST_NAME)) {
            try (InputStream in = files.read(JarFile.MANIFEST_NAME)) {
                manifest = new Manifest(in).getMainAttributes();
            }
        } else {
            manifest = new Attributes();
        }
        if (isWebBundle()) {
            List<String> declared = header("Bundle-ClassPath");
            entries = declared.isEmpty() ? List.of(".") : declared;
        } else {
            Stream<String> jars = files.names().stream().filter(name -> name.matches("WEB-INF/lib/[^/]+\\.jar"));
            entries = Stream.concat(Stream.of("WEB-INF/classes"), jars).toList();
        }
    }

    private boolean isWebBundle() {
        return manifest.getValue("Web-ContextPath") != null && manifest.getValue("Bundle-SymbolicName") != null;
    }

    /** Whether the manifest asks for a class's package. */
    boolean imports(String internalName) {
        String packageName = internalName.substring(0, Math.max(0, internalName.lastIndexOf('/')));
        return isWebBundle() && header("Import-Package").contains(packageName.replace('/', '.'));
    }

    /** Whether the manifest opens the app to classes that cannot be listed without a server. */
    boolean isOpenEnded() {
        return manifest.getValue("Extension-List") != null
                || (isWebBundle()
                        && !(header("Require-Bundle").isEmpty()
                                && header("DynamicImport-Package").isEmpty()));
    }

    /** The names in an OSGi header, without their parameters. */
    private List<String> header(String name) {
        String value = Objects.requireNonNullElse(manifest.getValue(name), "");
        return Stream.of(QUOTED.matcher(value).replaceAll("").split("[,;]"))
                .map(String::strip)
                .filter(part -> !part.isEmpty() && !part.contains("="))
                .toList();
    }

    /** Visits the classes in the order in which they are searched, and returns what could not be read. */
    List<String> visit(Visitor visitor) throws IOException {
        List<String> faults = new ArrayList<>();
        for (String declared : entries) {
            String entry = declared.replaceAll("^\\.?/+|/+$", "");
            if (files.has(entry)) {
                visitJar(entry, visitor, faults);
                continue;
            }
            String prefix = entry.equals(".") || entry.isEmpty() ? "" : entry + "/";
            for (String name : files.names()) {
                if (name.startsWith(prefix) && name.endsWith(".class")) {
                    try (InputStream in = files.read(name)) {
                        visitClass(entry, name.substring(prefix.length()), in, visitor, faults);
                    }
                }
            }
        }
        return faults;
    }

    private void visitJar(String entry, Visitor visitor, List<String> faults) throws IOException {
        try (ZipInputStream jar = new ZipInputStream(new BufferedInputStream(files.read(entry)), ISO_8859_1)) {
            for (ZipEntry file = jar.getNextEntry(); file != null; file = jar.getNextEntry()) {
                if (file.getName().endsWith(".class")) {
                    visitClass(entry, file.getName(), jar, visitor, faults);
                }
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            faults.add(entry + " is damaged: " + e.getMessage());
        }
    }

    private static void visitClass(String entry, String name, InputStream in, Visitor visitor, List<String> faults)
            throws IOException {
        try {
            ClassReader type = new ClassReader(in.readNBytes(MAX_CLASS_BYTES));
            // One in the wrong folder cannot be loaded, and the container's Servlet API wins over a copy.
            if (name.equals(type.getClassName() + ".class") && !ServletApi.covers(type.getClassName())) {
                visitor.visit(entry, type);
            }
        } catch (RuntimeException e) {
            faults.add(entry + ": " + name + " cannot be read as a class: " + e);
        }
    }
}
