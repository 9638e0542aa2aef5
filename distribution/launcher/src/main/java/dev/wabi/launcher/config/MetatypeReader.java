package dev.wabi.launcher.config;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads the metatype XML that bnd writes from a bundle's configuration annotations. */
final class MetatypeReader extends DefaultHandler {
    private final Map<String, List<Key>> keysByDefinition = new HashMap<>();
    private final Map<String, Set<String>> definitionsByPid = new TreeMap<>();
    private List<Key> keys = new ArrayList<>();
    private List<String> options = new ArrayList<>();
    private String pid = "";

    private MetatypeReader() {}

    /** The keys of each PID that the jars declare. Factory configurations are left out. */
    static Map<String, List<Key>> read(Collection<Path> jars) throws IOException {
        MetatypeReader reader = new MetatypeReader();
        try {
            SAXParser parser = SAXParserFactory.newDefaultInstance().newSAXParser();
            for (Path jar : jars) {
                reader.read(jar, parser);
            }
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException("the installation is damaged: " + e.getMessage(), e);
        }
        Map<String, List<Key>> keysByPid = new TreeMap<>();
        reader.definitionsByPid.forEach((pid, definitions) -> {
            for (String definition : definitions) {
                keysByPid
                        .computeIfAbsent(pid, absent -> new ArrayList<>())
                        .addAll(reader.keysByDefinition.getOrDefault(definition, List.of()));
            }
        });
        return keysByPid;
    }

    private void read(Path jar, SAXParser parser) throws IOException, SAXException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (entry.getName().startsWith("OSGI-INF/metatype/")
                        && entry.getName().endsWith(".xml")) {
                    parser.parse(zip.getInputStream(entry), this);
                }
            }
        } catch (ZipException e) {
            throw new IOException(jar + " is damaged: " + e.getMessage(), e);
        }
    }

    @Override
    public void startElement(String uri, String localName, String element, Attributes attributes) {
        UnaryOperator<String> text = name -> Objects.requireNonNullElse(attributes.getValue(name), "");
        switch (element) {
            case "OCD" -> {
                keys = new ArrayList<>();
                keysByDefinition.put(text.apply("id"), keys);
            }
            case "AD" -> {
                options = new ArrayList<>();
                keys.add(new Key(
                        text.apply("id"),
                        text.apply("type"),
                        !Set.of("", "0").contains(text.apply("cardinality")),
                        text.apply("min"),
                        text.apply("max"),
                        options,
                        text.apply("default"),
                        text.apply("description")));
            }
            case "Option" -> options.add(text.apply("value"));
            case "Designate" -> pid = text.apply("factoryPid").isEmpty() ? text.apply("pid") : "";
            case "Object" -> {
                if (!pid.isEmpty()) {
                    definitionsByPid
                            .computeIfAbsent(pid, absent -> new LinkedHashSet<>())
                            .add(text.apply("ocdref"));
                }
            }
            default -> {}
        }
    }
}
