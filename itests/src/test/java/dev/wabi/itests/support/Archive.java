package dev.wabi.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds a WAR, a web bundle, a bundle or a plain jar from test classes and text. */
public final class Archive {
    private final Map<String, byte[]> files = new TreeMap<>();
    private final Manifest manifest = new Manifest();
    private final String classFolder;
    private final String suffix;
    private boolean analysed;
    private boolean folderEntries = true;

    private Archive(String classFolder, String suffix) {
        this.classFolder = classFolder;
        this.suffix = suffix;
        header("Manifest-Version", "1.0");
    }

    public static Archive war() {
        return new Archive("WEB-INF/classes/", ".war");
    }

    public static Archive jar() {
        return new Archive("", ".jar");
    }

    /** A web bundle whose manifest is as written: it imports the Servlet API and the framework, unless told otherwise. */
    public static Archive wab(String symbolicName, String contextPath) {
        return new Archive("WEB-INF/classes/", ".jar")
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", symbolicName)
                .header("Bundle-ClassPath", "WEB-INF/classes")
                .header("Web-ContextPath", contextPath)
                .header("Import-Package", "javax.servlet,javax.servlet.http,org.osgi.framework");
    }

    /** A bundle that bnd finishes: it works out the imports, and the components from their annotations. */
    public static Archive bundle(String symbolicName) {
        Archive bundle = jar().header("Bundle-SymbolicName", symbolicName);
        bundle.analysed = true;
        return bundle;
    }

    public Archive header(String name, String value) {
        manifest.getMainAttributes().putValue(name, value);
        return this;
    }

    /** Adds classes with all that are nested in them. A nested class comes without the test class around it. */
    public Archive classes(Class<?>... types) {
        for (Class<?> type : types) {
            ClassFiles.of(type).forEach((path, bytes) -> files.put(classFolder + path, bytes));
        }
        return this;
    }

    /** A Servlet 2.4 descriptor with these elements, which start on its line 2. */
    public Archive webXml(String elements) {
        return file(
                "WEB-INF/web.xml",
                "<web-app xmlns=\"http://java.sun.com/xml/ns/j2ee\" version=\"2.4\">\n" + elements + "\n</web-app>\n");
    }

    /** Adds elements to the end of the descriptor. */
    public Archive declare(String elements) {
        if (!files.containsKey("WEB-INF/web.xml")) {
            return webXml(elements);
        }
        return file(
                "WEB-INF/web.xml",
                new String(files.get("WEB-INF/web.xml"), UTF_8).replace("</web-app>", elements + "\n</web-app>"));
    }

    /** Adds a servlet's class, and declares it under its simple name. */
    public Archive servlet(Class<?> type, String... urlPatterns) {
        String name = "<servlet-name>" + type.getSimpleName() + "</servlet-name>";
        classes(type).declare("<servlet>" + name + "<servlet-class>" + type.getName() + "</servlet-class></servlet>");
        for (String pattern : urlPatterns) {
            declare("<servlet-mapping>" + name + "<url-pattern>" + pattern + "</url-pattern></servlet-mapping>");
        }
        return this;
    }

    /** Adds a filter's class, and declares it under its simple name. */
    public Archive filter(Class<?> type, String urlPattern, String... dispatchers) {
        String name = "<filter-name>" + type.getSimpleName() + "</filter-name>";
        return classes(type)
                .declare("<filter>" + name + "<filter-class>" + type.getName() + "</filter-class></filter>")
                .declare("<filter-mapping>" + name + "<url-pattern>" + urlPattern + "</url-pattern>"
                        + Stream.of(dispatchers)
                                .map(kind -> "<dispatcher>" + kind + "</dispatcher>")
                                .collect(Collectors.joining())
                        + "</filter-mapping>");
    }

    public Archive listener(Class<?> type) {
        return classes(type).declare("<listener><listener-class>" + type.getName() + "</listener-class></listener>");
    }

    public Archive file(String path, String text) {
        return file(path, text.getBytes(UTF_8));
    }

    public Archive file(String path, byte[] content) {
        files.put(path.replaceFirst("^/", ""), content);
        return this;
    }

    public Archive lib(Path jar) {
        return file("WEB-INF/lib/" + jar.getFileName(), Unchecked.get(() -> Files.readAllBytes(jar)));
    }

    public Archive lib(String fileName, Archive jar) {
        return file("WEB-INF/lib/" + fileName, jar.bytes());
    }

    /** As some tools write archives. */
    public Archive withoutFolderEntries() {
        folderEntries = false;
        return this;
    }

    public byte[] bytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Set<String> folders = new HashSet<>();
        Unchecked.run(() -> {
            try (JarOutputStream jar = new JarOutputStream(bytes, manifest)) {
                for (Map.Entry<String, byte[]> file : files.entrySet()) {
                    String path = file.getKey();
                    for (int end = path.indexOf('/') + 1;
                            folderEntries && end > 0 && end < path.length();
                            end = path.indexOf('/', end) + 1) {
                        if (folders.add(path.substring(0, end))) {
                            jar.putNextEntry(new JarEntry(path.substring(0, end)));
                        }
                    }
                    jar.putNextEntry(new JarEntry(path));
                    jar.write(file.getValue());
                }
            }
        });
        return analysed ? Bnd.finish(bytes.toByteArray(), manifest) : bytes.toByteArray();
    }

    public Path writeTo(Path file) {
        return Project.write(file, bytes());
    }

    /** Writes it to a new scratch file. */
    public Path toFile() {
        return writeTo(Project.scratch().resolve("app" + suffix));
    }

    /** Writes it as an exploded app. The manifest is left out unless it has headers. */
    public Path explodeTo(Path folder) {
        if (manifest.getMainAttributes().size() > 1) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            Unchecked.run(() -> manifest.write(bytes));
            Project.write(folder.resolve(JarFile.MANIFEST_NAME), bytes.toByteArray());
        }
        files.forEach((path, content) -> Project.write(folder.resolve(path), content));
        return folder;
    }
}
