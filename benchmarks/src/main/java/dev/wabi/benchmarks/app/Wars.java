package dev.wabi.benchmarks.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds the WARs. */
public final class Wars {
    public static final String SMALL_FILE = text(16 << 10);
    public static final String LARGE_FILE = text(1 << 20);
    private static final String PAGE =
            "<%@ page session=\"false\" contentType=\"text/html;charset=UTF-8\" %><h1>${param.name}</h1>"
                    + "<% for (int i = 0; i < 20; i++) { %><li>Item <%= i %></li><% } %>";

    private Wars() {}

    /** The app that has every workload. */
    public static byte[] full(boolean distributable) throws IOException {
        StringBuilder elements = new StringBuilder(distributable ? "<distributable/>" : "");
        for (String name : List.of("first", "second", "third")) {
            elements.append("<filter><filter-name>")
                    .append(name)
                    .append("</filter-name><filter-class>")
                    .append(Servlets.Counting.class.getName())
                    .append("</filter-class></filter><filter-mapping><filter-name>")
                    .append(name)
                    .append("</filter-name><url-pattern>/chain</url-pattern></filter-mapping>");
        }
        elements.append(servlet("hello", Servlets.Hello.class, "0"))
                .append(servlet("blocking", Servlets.Hello.class, "20"))
                .append(servlet("chain", Servlets.Chain.class, "forward"))
                .append(servlet("view", Servlets.Chain.class, "include"))
                .append(servlet("part", Servlets.Chain.class, "write"))
                .append(servlet("counter", Servlets.Counter.class, "0"));
        return war(elements.toString(), Map.of("small.txt", SMALL_FILE, "large.bin", LARGE_FILE, "page.jsp", PAGE));
    }

    /** One servlet at /hello, and at /m0/*, /m1 and so on, with a file that holds the version. */
    public static byte[] small(int mappings, String version) throws IOException {
        StringBuilder elements = new StringBuilder(servlet("hello", Servlets.Hello.class, "0"));
        for (int i = 0; i < mappings; i++) {
            elements.append(mapping("hello", "/m" + i + (i % 2 == 0 ? "/*" : "")));
        }
        return war(elements.toString(), Map.of("version.txt", version));
    }

    private static String servlet(String name, Class<?> type, String value) {
        return "<servlet><servlet-name>" + name + "</servlet-name><servlet-class>" + type.getName() + "</servlet-class>"
                + "<init-param><param-name>value</param-name><param-value>" + value
                + "</param-value></init-param></servlet>" + mapping(name, "/" + name);
    }

    private static String mapping(String servlet, String pattern) {
        return "<servlet-mapping><servlet-name>" + servlet + "</servlet-name><url-pattern>" + pattern
                + "</url-pattern></servlet-mapping>";
    }

    private static byte[] war(String elements, Map<String, String> files) throws IOException {
        Map<String, String> texts = new TreeMap<>(files);
        texts.put(
                "WEB-INF/web.xml",
                "<web-app xmlns=\"http://java.sun.com/xml/ns/j2ee\" version=\"2.4\">" + elements + "</web-app>");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream war = new ZipOutputStream(bytes)) {
            for (String folder : List.of("WEB-INF/", "WEB-INF/classes/")) {
                war.putNextEntry(new ZipEntry(folder));
            }
            for (Map.Entry<String, String> file : texts.entrySet()) {
                war.putNextEntry(new ZipEntry(file.getKey()));
                war.write(file.getValue().getBytes(UTF_8));
            }
            for (Class<?> type : Servlets.class.getNestMembers()) {
                String path = type.getName().replace('.', '/') + ".class";
                war.putNextEntry(new ZipEntry("WEB-INF/classes/" + path));
                try (InputStream in = type.getResourceAsStream("/" + path)) {
                    in.transferTo(war);
                }
            }
        }
        return bytes.toByteArray();
    }

    private static String text(int length) {
        return new Random(length)
                .ints(length, 'a', 'z' + 1)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
