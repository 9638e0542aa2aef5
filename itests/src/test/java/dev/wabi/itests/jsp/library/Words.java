package dev.wabi.itests.jsp.library;

import dev.wabi.itests.jsp.library.base.Shouting;
import dev.wabi.itests.support.Archive;
import java.net.URI;
import java.util.Objects;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;

/** A tag library with a tag, a tag file, a function and a listener. */
public final class Words {
    public static final String URI = "urn:words";
    public static final String DIRECTIVE = "<%@ taglib prefix='w' uri='" + URI + "' %>";

    private Words() {}

    public static class Shout extends Shouting {}

    public static class Bean {
        public String getName() {
            return "bean";
        }

        public static String twice(String text) {
            return text + text;
        }
    }

    public static class Start implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            ServletContext context = event.getServletContext();
            context.setAttribute("starts", Objects.toString(context.getAttribute("starts"), "") + "+");
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {}
    }

    public static Archive addTo(Archive archive, String folder) {
        return archive.classes(Shout.class, Shouting.class, Bean.class, Start.class)
                .file(folder + "META-INF/tags/box.tag", "[<jsp:doBody/>]")
                .file(folder + "META-INF/words.tld", """
                        <taglib xmlns="http://java.sun.com/xml/ns/j2ee" version="2.0">
                          <tlib-version>1</tlib-version><short-name>w</short-name><uri> %s </uri>
                          <listener><listener-class>%s</listener-class></listener>
                          <tag><name>shout</name><tag-class>%s</tag-class><body-content>empty</body-content>
                            <attribute><name>text</name><rtexprvalue>true</rtexprvalue></attribute></tag>
                          <tag-file><name>box</name><path>/META-INF/tags/box.tag</path></tag-file>
                          <function><name>twice</name><function-class>%s</function-class>
                            <function-signature>java.lang.String twice(java.lang.String)</function-signature></function>
                        </taglib>
                        """.formatted(
                                URI, Start.class.getName(), Shout.class.getName(), Bean.class.getName()));
    }
}
