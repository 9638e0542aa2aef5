package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.seen;
import static dev.wabi.itests.servlet.Fixtures.servlet;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.Arrays;
import javax.servlet.FilterConfig;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextAttributeEvent;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletRequestAttributeEvent;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionListener;
import org.junit.jupiter.api.Test;

/** SRV.10 and SRV.9.12. */
class ListenerIT {
    private final Wabi wabi = Wabi.shared();
    private final Journal journal = new Journal(Project.scratch().resolve("journal"));

    public static class One implements ServletContextListener, ServletRequestListener, HttpSessionListener {
        private final String name = getClass().getSimpleName();

        @Override
        public void contextInitialized(ServletContextEvent event) {
            Journal.note(event.getServletContext(), name + " context+");
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {
            Journal.note(event.getServletContext(), name + " context-");
        }

        @Override
        public void requestInitialized(ServletRequestEvent event) {
            if (name.equals(event.getServletRequest().getParameter("fail"))) {
                throw new IllegalStateException("from " + name);
            }
            Journal.note(event.getServletContext(), name + " request+");
        }

        @Override
        public void requestDestroyed(ServletRequestEvent event) {
            Journal.note(event.getServletContext(), name + " request-");
        }

        @Override
        public void sessionCreated(HttpSessionEvent event) {
            Journal.note(event.getSession().getServletContext(), name + " session+");
        }

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            Journal.note(
                    event.getSession().getServletContext(),
                    name + " session- " + event.getSession().getAttribute("a"));
        }
    }

    public static class Two extends One {}

    public static class Failing extends One {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            throw new IllegalStateException("halfway");
        }
    }

    public static class Attributes implements ServletRequestAttributeListener, ServletContextAttributeListener {
        @Override
        public void attributeAdded(ServletRequestAttributeEvent event) {
            if (event.getName().equals("poison")) {
                throw new IllegalStateException("poisoned");
            }
            Journal.note(event.getServletContext(), "request added " + event.getValue());
        }

        @Override
        public void attributeReplaced(ServletRequestAttributeEvent event) {
            Journal.note(event.getServletContext(), "request replaced " + event.getValue());
        }

        @Override
        public void attributeRemoved(ServletRequestAttributeEvent event) {
            Journal.note(event.getServletContext(), "request removed " + event.getValue());
        }

        @Override
        public void attributeAdded(ServletContextAttributeEvent event) {
            Journal.note(event.getServletContext(), "context added " + event.getValue());
        }

        @Override
        public void attributeReplaced(ServletContextAttributeEvent event) {
            Journal.note(event.getServletContext(), "context replaced " + event.getValue());
        }

        @Override
        public void attributeRemoved(ServletContextAttributeEvent event) {
            Journal.note(event.getServletContext(), "context removed " + event.getValue());
        }
    }

    public static class NotingFilter extends Trail {
        private ServletContext context;

        @Override
        public void init(FilterConfig config) {
            context = config.getServletContext();
            Journal.note(context, "filter+");
        }

        @Override
        public void destroy() {
            Journal.note(context, "filter-");
        }
    }

    public static class Acts extends Cases {
        @Override
        public void init() {
            Journal.note(getServletContext(), getServletName() + "+");
        }

        @Override
        public void destroy() {
            Journal.note(getServletContext(), getServletName() + "-");
        }

        public void session(HttpServletRequest request, HttpServletResponse response) {
            request.getSession().setAttribute("a", "readable");
            if (request.getParameter("end") != null) {
                request.getSession().invalidate();
            }
        }

        public void attributes(HttpServletRequest request, HttpServletResponse response) {
            for (String value : Arrays.asList("1", "2", null, null)) {
                request.setAttribute("a", value);
                getServletContext().setAttribute("a", value);
            }
        }

        public void poison(HttpServletRequest request, HttpServletResponse response) {
            request.setAttribute("poison", "x");
        }
    }

    @Test
    void contextListenersComeBeforeEveryInitAndAfterEveryDestroy() throws IOException {
        wabi.deploy(
                "/life",
                app().classes(Trail.class)
                        .filter(NotingFilter.class, "/none")
                        .listener(One.class)
                        .listener(Two.class)
                        .declare(servlet("second", Acts.class, tag("load-on-startup", 2))
                                + servlet("first", Acts.class, tag("load-on-startup", 1))));
        assertThat(journal.take()).containsExactly("One context+", "Two context+", "filter+", "first+", "second+");
        wabi.get("/life/do/session").ok();
        journal.take();

        wabi.console("web:undeploy /life");

        assertThat(journal.take())
                .containsExactly(
                        "Acts-",
                        "second-",
                        "first-",
                        "filter-",
                        "Two session- readable",
                        "One session- readable",
                        "Two context-",
                        "One context-");
    }

    @Test
    void beginningsGoInOrderEndsInReverseAndAnEndingSessionIsReadable() throws IOException {
        wabi.deploy("/pairs", app().listener(One.class).listener(Two.class));
        journal.take();
        wabi.get("/pairs/do/session?end").ok();
        assertThat(journal.take())
                .containsExactly(
                        "One request+",
                        "Two request+",
                        "Acts+",
                        "One session+",
                        "Two session+",
                        "Two session- readable",
                        "One session- readable",
                        "Two request-",
                        "One request-");
    }

    @Test
    void attributeListenersHearOfAdditionsAndOfTheOldValues() throws IOException {
        wabi.deploy("/attributes", app().listener(Attributes.class));
        journal.take();
        wabi.get("/attributes/do/attributes").ok();
        assertThat(journal.take())
                .containsExactly(
                        "Acts+",
                        "request added 1",
                        "context added 1",
                        "request replaced 1",
                        "context replaced 1",
                        "request removed 2",
                        "context removed 2");
    }

    @Test
    void whatAListenerThrowsStopsTheEventAndGetsTheErrorPage() throws IOException {
        wabi.deploy(
                "/throwing",
                app().listener(One.class)
                        .listener(Two.class)
                        .listener(Attributes.class)
                        .declare(Fixtures.echo("page", "/page")
                                + Fixtures.errorPage(IllegalStateException.class, "/page")));
        journal.take();

        Reply atStart = wabi.get("/throwing/do/session?fail=Two");
        assertThat(atStart.status()).isEqualTo(500);
        assertThat(seen(atStart)).containsEntry("error.message", "from Two");
        assertThat(journal.take()).containsExactly("One request+", "One request-");
        assertThat(seen(wabi.get("/throwing/do/poison"))).containsEntry("error.message", "poisoned");
    }

    @Test
    void aContextListenerThatThrowsFailsTheAppAndWhatBeganIsEnded() throws IOException {
        assertThat(wabi.tryDeploy(
                                "/halfway",
                                app().listener(One.class)
                                        .listener(Failing.class)
                                        .listener(Two.class))
                        .output())
                .contains("Failing (web.xml:", "halfway");
        assertThat(journal.take()).containsExactly("One context+", "Failing context-", "One context-");
        assertThat(wabi.get("/halfway/do/session").status()).isEqualTo(404);
        wabi.exec("web:undeploy /halfway");
    }

    private Archive app() {
        return Fixtures.war()
                .classes(Journal.class, One.class)
                .declare(journal.contextParam())
                .servlet(Acts.class, "/do/*");
    }
}
