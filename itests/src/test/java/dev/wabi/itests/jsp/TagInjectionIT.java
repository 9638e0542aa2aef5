package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.annotation.PostConstruct;
import javax.annotation.PreDestroy;
import javax.annotation.Resource;
import javax.servlet.jsp.tagext.SimpleTagSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JSP.7.1.11. The class is public, since the code of a page names its tag. */
public class TagInjectionIT {
    public static class Greet extends SimpleTagSupport {
        @Resource(name = "greeting")
        private String greeting;

        private String shown;

        @PostConstruct
        void start() {
            shown = greeting + "!";
        }

        @Override
        public void doTag() throws IOException {
            getJspContext().getOut().print(shown);
        }

        @PreDestroy
        void stop() {
            getJspContext().setAttribute("ended", "bye");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.5", "4.0"})
    void tagsAndPagesGetTheirResourcesAndCallbacks(String level) {
        Wabi wabi = Wabi.shared("--servlet-api", level);
        wabi.deploy(
                "/injected-tag",
                Archive.war()
                        .classes(Greet.class)
                        .file("WEB-INF/web.xml", """
                                <web-app xmlns="http://java.sun.com/xml/ns/javaee" version="2.5">
                                <env-entry><env-entry-name>greeting</env-entry-name><env-entry-type>java.lang.String</env-entry-type>
                                <env-entry-value>hello</env-entry-value></env-entry></web-app>""")
                        .file("WEB-INF/greet.tld", """
                                <taglib version="2.1"><tlib-version>1</tlib-version><uri>urn:greet</uri>
                                <tag><name>greet</name><tag-class>%s</tag-class><body-content>empty</body-content></tag>
                                </taglib>""".formatted(Greet.class.getName()))
                        .file("index.jsp", """
                                <%@ taglib prefix="g" uri="urn:greet" %><%! @javax.annotation.Resource(name = "greeting") String own;
                                %><g:greet/> ${ended} <%= own %>"""));

        assertThat(wabi.get("/injected-tag/").ok()).isEqualTo("hello! bye hello");
    }
}
