package dev.wabi.itests.servlet4;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.annotation.PostConstruct;
import javax.annotation.PreDestroy;
import javax.inject.Inject;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

/** Mojarra and Weld, which start through initializers, and name the WebSocket types without using them. */
class FacesIT {
    public static class Greeter {
        public String getText() {
            return "hello";
        }

        @PreDestroy
        void end() {
            System.out.println("The greeter of FacesIT has ended");
        }
    }

    @WebServlet("/injected")
    public static class Injected extends HttpServlet {
        @Inject
        Greeter greeter;

        private String text;

        @PostConstruct
        void prepare() {
            text = greeter == null ? "no bean" : greeter.getText();
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(text);
        }
    }

    @Test
    void aPageAndAServletGetABean() {
        Wabi wabi = Wabi.sharedServlet4();
        wabi.deploy(
                "/faces",
                Archive.war()
                        .lib(Artifacts.get("weld-servlet-shaded-3.1.9.Final.jar"))
                        .lib(Artifacts.get("jakarta.faces-2.3.21.jar"))
                        .lib(Artifacts.get("jstl-1.2.jar"))
                        .classes(Greeter.class, Injected.class)
                        .file("WEB-INF/beans.xml", "")
                        .file(
                                "WEB-INF/faces-config.xml",
                                "<faces-config xmlns='http://xmlns.jcp.org/xml/ns/javaee' version='2.3'/>")
                        .file("page.xhtml", "<p>#{2 * 3}</p>"));
        assertThat(wabi.get("/faces/page.xhtml").ok()).contains("<p>6</p>");
        assertThat(wabi.get("/faces/injected").ok()).isEqualTo("hello");
        wabi.console("web:undeploy /faces");
        wabi.awaitOutput("The greeter of FacesIT has ended");
    }

    @Test
    void withoutCdiTheAnnotationIsLeftToTheApp() {
        Wabi wabi = Wabi.sharedServlet4();
        wabi.deploy("/no-cdi", Archive.war().lib(Artifacts.jarOf(Inject.class)).classes(Greeter.class, Injected.class));
        assertThat(wabi.get("/no-cdi/injected").ok()).isEqualTo("no bean");
    }
}
