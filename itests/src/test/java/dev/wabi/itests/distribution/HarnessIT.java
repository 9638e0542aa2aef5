package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.annotations.Component;

/** The harness's own parts, so that a failure elsewhere is not theirs. */
class HarnessIT {
    public static class Hello extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Object nested = new Object() {
                @Override
                public String toString() {
                    return secret();
                }
            };
            response.getWriter()
                    .print(getClass().getSimpleName() + " " + nested + " "
                            + request.getSession().isNew());
        }

        private String secret() {
            return "nested";
        }
    }

    @Component(
            service = Greeter.class,
            property = {"osgi.command.scope=test", "osgi.command.function=greet"})
    public static class Greeter {
        public String greet() {
            return "hello from " + FrameworkUtil.getBundle(getClass()).getSymbolicName();
        }
    }

    private final Wabi wabi = Wabi.shared();

    @Test
    void buildsAWarFromNestedClassesAndKeepsCookies() {
        wabi.deploy("/harness", Archive.war().servlet(Hello.class, "/hello"));
        Visitor visitor = wabi.visitor();
        assertThat(visitor.get("/harness/hello").ok()).isEqualTo("Hello nested true");
        assertThat(visitor.get("/harness/hello").ok()).isEqualTo("Hello nested false");
        try (RawClient client = wabi.connect()) {
            assertThat(client.get("/harness/hello").ok()).isEqualTo("Hello nested true");
        }
    }

    @Test
    void buildsABundleWithComponents() {
        long id = wabi.installAndStart(Archive.bundle("test.greeter").classes(Greeter.class));
        assertThat(wabi.bundleId("test.greeter")).isEqualTo(id);
        assertThat(wabi.console("test:greet")).isEqualTo("hello from test.greeter\n");
    }
}
