package dev.wabi.benchmarks.app;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Builds the WARs. */
public final class Wars {
    public static final String SMALL_FILE = text(16 << 10);
    public static final String LARGE_FILE = text(1 << 20);
    public static final String ORDER = "{\"id\":7,\"customer\":\"Ann\",\"items\":[\"tea\",\"bowl\"]}";

    private static final String ORDERS = "dev.wabi.benchmarks.app.spring.Orders";
    private static final String MVC = """
            <beans xmlns="http://www.springframework.org/schema/beans" xmlns:mvc="http://www.springframework.org/schema/mvc"
                xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="
                  http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd
                  http://www.springframework.org/schema/mvc http://www.springframework.org/schema/mvc/spring-mvc.xsd">
              <mvc:annotation-driven/>
              <bean class="dev.wabi.benchmarks.app.spring.Orders"/>
            </beans>
            """;
    private static final String PAGE =
            "<%@ page session=\"false\" contentType=\"text/html;charset=UTF-8\" %><h1>${param.name}</h1>"
                    + "<% for (int i = 0; i < 20; i++) { %><li>Item <%= i %></li><% } %>";

    private Wars() {}

    /** The app that has every workload of Servlet 2.4. */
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
                .append(servlet("report", Servlets.Report.class, "0"))
                .append(servlet("upload", Servlets.Upload.class, "0"))
                .append(servlet("counter", Servlets.Counter.class, "0"));
        return war(elements.toString())
                .file("small.txt", SMALL_FILE)
                .file("large.bin", LARGE_FILE)
                .file("page.jsp", PAGE)
                .toBytes();
    }

    /** An async servlet, and Spring MVC under /mvc. */
    public static byte[] servlet4(Path springJars) throws IOException {
        String elements = servlet("hello", Servlets.Hello.class, "0")
                + servlet("async", AsyncHello.class, "0")
                        .replace("</servlet>", "<async-supported>true</async-supported></servlet>")
                + "<servlet><servlet-name>mvc</servlet-name>"
                + "<servlet-class>org.springframework.web.servlet.DispatcherServlet</servlet-class></servlet>"
                + mapping("mvc", "/mvc/*");
        return war("").file(
                        "WEB-INF/web.xml",
                        "<web-app xmlns=\"http://xmlns.jcp.org/xml/ns/javaee\" version=\"4.0\" metadata-complete=\"true\">"
                                + "<absolute-ordering/>" + elements + "</web-app>")
                .file("WEB-INF/mvc-servlet.xml", MVC)
                .file("WEB-INF/classes/logback.xml", "<configuration><root level=\"WARN\"/></configuration>")
                .classes(Stream.of(AsyncHello.class.getName(), ORDERS, ORDERS + "$Order"))
                .jarsOf(springJars)
                .toBytes();
    }

    public static byte[] springBoot(Path springJars) throws IOException {
        return new WarBuilder()
                .classes(Stream.of("dev.wabi.benchmarks.app.spring.BootApp", ORDERS, ORDERS + "$Order"))
                .jarsOf(springJars)
                .toBytes();
    }

    /** One servlet at /hello, and at /m0/*, /m1 and so on, with a file that holds the version. */
    public static byte[] small(int mappings, String version) throws IOException {
        StringBuilder elements = new StringBuilder(servlet("hello", Servlets.Hello.class, "0"));
        for (int i = 0; i < mappings; i++) {
            elements.append(mapping("hello", "/m" + i + (i % 2 == 0 ? "/*" : "")));
        }
        return war(elements.toString()).file("version.txt", version).toBytes();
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

    private static WarBuilder war(String elements) throws IOException {
        return new WarBuilder()
                .file(
                        "WEB-INF/web.xml",
                        "<web-app xmlns=\"http://java.sun.com/xml/ns/j2ee\" version=\"2.4\">" + elements + "</web-app>")
                .classes(Stream.of(Servlets.class.getNestMembers()).map(Class::getName));
    }

    private static String text(int length) {
        return new Random(length)
                .ints(length, 'a', 'z' + 1)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
