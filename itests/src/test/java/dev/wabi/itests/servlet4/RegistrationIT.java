package dev.wabi.itests.servlet4;

import static dev.wabi.itests.servlet.Fixtures.param;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static dev.wabi.itests.servlet4.Transcript.act;
import static dev.wabi.itests.servlet4.Transcript.note;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.EnumSet;
import java.util.EventListener;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.servlet.DispatcherType;
import javax.servlet.FilterChain;
import javax.servlet.FilterRegistration;
import javax.servlet.ServletContainerInitializer;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRegistration;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.ServletResponse;
import javax.servlet.ServletSecurityElement;
import javax.servlet.SessionCookieConfig;
import javax.servlet.SessionTrackingMode;
import javax.servlet.SingleThreadModel;
import javax.servlet.annotation.HandlesTypes;
import javax.servlet.descriptor.JspPropertyGroupDescriptor;
import javax.servlet.http.HttpFilter;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What an app's code adds while it starts (Servlet 4.0, 4.4 and 8.2.4). */
class RegistrationIT {
    private static final Wabi WABI = Wabi.sharedServlet4();

    public static class Named extends HttpServlet {
        @Override
        public void init() {
            note("start servlet " + getServletName(), () -> getInitParameter("colour"));
            if (getServletName().equals("eager")) {
                act(
                        "late servlet from init",
                        () -> getServletContext()
                                .addServlet("latest", Named.class)
                                .addMapping("/latest"));
            }
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            if (request.getParameter("session") != null) {
                response.setIntHeader("X-Timeout", request.getSession().getMaxInactiveInterval());
                response.setHeader("X-Url", response.encodeURL("next"));
            }
            if (request.getParameter("configure") != null) {
                Everything.change("after", getServletContext());
            }
            response.setContentType("text/plain");
            response.setHeader("X-Encoding", request.getCharacterEncoding());
            response.getWriter().print(getServletName() + " " + request.getAttribute("trail"));
        }
    }

    @SuppressWarnings("deprecation")
    public static class Single extends HttpServlet implements SingleThreadModel {}

    public static class NeedsArgument extends HttpServlet {
        public NeedsArgument(String argument) {}
    }

    public static class Marking extends HttpFilter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            request.setAttribute("trail", Objects.toString(request.getAttribute("trail"), "") + "/" + getFilterName());
            chain.doFilter(request, response);
        }
    }

    public static class Counting implements ServletRequestListener {
        @Override
        public void requestInitialized(ServletRequestEvent event) {
            event.getServletRequest().setAttribute("trail", "listener");
        }
    }

    public static class Deaf implements EventListener {}

    public static class Everything {
        static void change(String topic, ServletContext context) {
            act(topic + " addServlet", () -> context.addServlet("other", Named.class));
            act(topic + " addJspFile", () -> context.addJspFile("other", "/page.jsp"));
            act(topic + " addFilter", () -> context.addFilter("other", Marking.class));
            act(topic + " addListener", () -> context.addListener(Counting.class));
            act(topic + " declareRoles", () -> context.declareRoles("other"));
            act(topic + " setInitParameter", () -> context.setInitParameter("other", "x"));
            act(topic + " setSessionTimeout", () -> context.setSessionTimeout(1));
            act(topic + " setSessionTrackingModes", () -> context.setSessionTrackingModes(Set.of()));
            act(topic + " setRequestCharacterEncoding", () -> context.setRequestCharacterEncoding("UTF-8"));
            act(topic + " setResponseCharacterEncoding", () -> context.setResponseCharacterEncoding("UTF-8"));
            act(topic + " cookie name", () -> context.getSessionCookieConfig().setName("other"));
            act(
                    topic + " setServletSecurity",
                    () -> ((ServletRegistration.Dynamic) context.getServletRegistration("eager"))
                            .setServletSecurity(new ServletSecurityElement()));
            act(topic + " createServlet", () -> context.createServlet(Named.class));
            act(topic + " getFilterRegistrations", context::getFilterRegistrations);
            act(topic + " getEffectiveMajorVersion", context::getEffectiveMajorVersion);
            act(topic + " getClassLoader", context::getClassLoader);
            act(topic + " getJspConfigDescriptor", context::getJspConfigDescriptor);
            act(topic + " getVirtualServerName", context::getVirtualServerName);
            act(topic + " getSessionTimeout", context::getSessionTimeout);
            act(topic + " getEffectiveSessionTrackingModes", context::getEffectiveSessionTrackingModes);
            note(topic + " getInitParameter", () -> context.getInitParameter("declared"));
        }
    }

    public static class Undeclared implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            note("start added listener", () -> "told");
            Everything.change("restricted", event.getServletContext());
        }
    }

    public interface Module {}

    public static class Orders implements Module {}

    @HandlesTypes(Module.class)
    public static class Initializer implements ServletContainerInitializer {
        @Override
        public void onStartup(Set<Class<?>> classes, ServletContext context) {
            note(
                    "start initializer",
                    () -> classes.stream().map(Class::getSimpleName).toList());
            context.addListener(Undeclared.class);
        }
    }

    public static class Setup implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            note("start declared listener", () -> "told");
            ServletContext context = event.getServletContext();
            servlets(context);
            filters(context);
            others(context);
            sessions(context);
        }

        private static void servlets(ServletContext context) {
            ServletRegistration.Dynamic eager = context.addServlet("eager", Named.class.getName());
            eager.setLoadOnStartup(1);
            note("servlet map", () -> eager.addMapping("/eager", "*.eager"));
            note("servlet parameter", () -> eager.setInitParameter("colour", "red"));
            note("servlet parameter again", () -> eager.setInitParameter("colour", "blue"));
            note("servlet parameters", () -> eager.setInitParameters(Map.of("colour", "x", "size", "9")));
            note("servlet parameters kept", eager::getInitParameters);
            note("servlet null parameter", () -> eager.setInitParameter(null, "x"));
            note("servlet null value", () -> eager.setInitParameter("x", null));
            note("servlet name taken", () -> context.addServlet("eager", Named.class));
            note("servlet no name", () -> context.addServlet("", Named.class));
            note("servlet single thread", () -> context.addServlet("single", new Single()));
            note("servlet no constructor", () -> context.createServlet(NeedsArgument.class));
            ServletRegistration.Dynamic given = context.addServlet("given", new Named());
            note("servlet conflict", () -> given.addMapping("/free", "/eager"));
            note("servlet after conflict", given::getMappings);
            note("servlet bad pattern", () -> given.addMapping("relative"));
            note("servlet root", () -> given.addMapping("/"));
            note(
                    "servlet container's",
                    () -> context.getServletRegistration("default").addMapping("*.txt"));
            note(
                    "servlet preliminary",
                    () -> context.getServletRegistration("open").getClassName());
            note(
                    "servlet completed",
                    () -> context.addServlet("open", Named.class).getMappings());
            note(
                    "servlet page",
                    () -> context.addJspFile("page", "/WEB-INF/page.jsp").addMapping("/page"));
            note("servlet no page", () -> context.addJspFile("none", ""));
            note("servlet unknown", () -> context.getServletRegistration("unknown"));
            note(
                    "servlet all",
                    () -> new TreeSet<>(context.getServletRegistrations().keySet()));
        }

        private static void filters(ServletContext context) {
            context.addFilter("byName", Marking.class).addMappingForServletNames(null, false, "eager");
            context.addFilter("after", new Marking()).addMappingForUrlPatterns(null, true, "/*");
            context.addFilter("first", Marking.class.getName()).addMappingForUrlPatterns(null, false, "/*");
            FilterRegistration.Dynamic second = context.addFilter("second", Marking.class);
            second.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST), false, "/eager", "*.eager");
            context.addFilter("forwards", Marking.class)
                    .addMappingForUrlPatterns(EnumSet.of(DispatcherType.FORWARD), false, "/*");
            note("filter patterns", second::getUrlPatternMappings);
            note("filter names", () -> context.getFilterRegistration("byName").getServletNameMappings());
            note(
                    "filter declared",
                    () -> context.getFilterRegistration("Marking").getUrlPatternMappings());
            note("filter name taken", () -> context.addFilter("Marking", Marking.class));
            note("filter no name", () -> context.addFilter(null, Marking.class));
            note(
                    "filter all",
                    () -> new TreeSet<>(context.getFilterRegistrations().keySet()));
        }

        private static void others(ServletContext context) {
            act("context listener", () -> context.addListener(Counting.class.getName()));
            act("context context listener", () -> context.addListener(new Undeclared()));
            act("context no listener", () -> context.addListener(Deaf.class));
            act("context create no listener", () -> context.createListener(Deaf.class));
            act("context missing listener", () -> context.addListener("no.Such"));
            act("context empty role", () -> context.declareRoles(""));
            note(
                    "context parameter",
                    () -> context.setInitParameter("added", "yes") + " " + context.getInitParameter("added"));
            note("context declared parameter", () -> context.setInitParameter("declared", "no"));
            note("context set null parameter", () -> context.setInitParameter(null, "x"));
            note("context get null parameter", () -> context.getInitParameter(null));
            note("context get null attribute", () -> context.getAttribute(null));
            note(
                    "context version",
                    () -> context.getEffectiveMajorVersion() + "." + context.getEffectiveMinorVersion());
            note("context loader", () -> context.getClassLoader() == Setup.class.getClassLoader());
            JspPropertyGroupDescriptor group = context.getJspConfigDescriptor()
                    .getJspPropertyGroups()
                    .iterator()
                    .next();
            note("context jsp", () -> group.getUrlPatterns() + " " + group.getElIgnored() + " " + group.getBuffer());
            note("context encoding", context::getRequestCharacterEncoding);
            context.setRequestCharacterEncoding("UTF-16BE");
            context.setResponseCharacterEncoding("UTF-8");
            context.getServletRegistration("jsp").setInitParameter("trimSpaces", "true");
        }

        private static void sessions(ServletContext context) {
            SessionCookieConfig cookie = context.getSessionCookieConfig();
            note(
                    "session cookie",
                    () -> cookie.getName() + " " + cookie.getPath() + " " + cookie.getMaxAge() + " "
                            + cookie.isSecure());
            note("session timeout", context::getSessionTimeout);
            note("session modes", () -> new TreeSet<>(context.getEffectiveSessionTrackingModes()));
            act(
                    "session SSL",
                    () -> context.setSessionTrackingModes(Set.of(SessionTrackingMode.SSL, SessionTrackingMode.URL)));
            cookie.setName("VISIT");
            cookie.setMaxAge(600);
            cookie.setPath("/");
            context.setSessionTimeout(7);
            context.setSessionTrackingModes(Set.of(SessionTrackingMode.COOKIE));
            note(
                    "session changed",
                    () -> cookie.getName() + " " + context.getSessionTimeout() + " "
                            + context.getEffectiveSessionTrackingModes());
        }
    }

    public static class Failing implements ServletContainerInitializer {
        @Override
        public void onStartup(Set<Class<?>> classes, ServletContext context) throws ServletException {
            throw new ServletException("given " + classes);
        }
    }

    private static Archive app() {
        return Servlet4Apps.war()
                .classes(Named.class, Single.class, NeedsArgument.class, Counting.class, Deaf.class, Everything.class)
                .classes(Undeclared.class, Module.class, Orders.class, Initializer.class)
                .lib("start.jar", Servlet4Apps.initializer(Initializer.class))
                .listener(Setup.class)
                .filter(Marking.class, "/*")
                .declare(param("context-param", "declared", "web.xml"))
                .declare(tag("servlet", tag("servlet-name", "open") + param("init-param", "colour", "green")))
                .declare(tag("servlet-mapping", tag("servlet-name", "open") + tag("url-pattern", "/open")))
                .declare(tag(
                        "jsp-config",
                        tag("jsp-property-group", tag("url-pattern", "*.old") + tag("el-ignored", "true"))))
                .file("WEB-INF/page.jsp", "page <%= config.getServletName() %>")
                .file("notes.txt", "notes");
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy("/registration", app());
    }

    private static String transcript(String topic) {
        return WABI.get("/registration/transcript?" + topic).ok();
    }

    @Test
    void initializersComeFirstAndAddedListenersAfterTheDeclaredOnes() {
        assertThat(transcript("start")).startsWith("""
                initializer: [Orders]
                declared listener: told
                added listener: told
                servlet eager: red
                """);
    }

    @Test
    void servletsAreAddedMappedAndCompleted() {
        assertThat(transcript("servlet")).isEqualTo("""
                map: []
                parameter: true
                parameter again: false
                parameters: [colour]
                parameters kept: {colour=red}
                null parameter: IllegalArgumentException
                null value: IllegalArgumentException
                name taken: null
                no name: IllegalArgumentException
                single thread: IllegalArgumentException
                no constructor: ServletException
                conflict: [/eager]
                after conflict: []
                bad pattern: IllegalArgumentException
                root: []
                container's: []
                preliminary: null
                completed: [/open]
                page: []
                no page: IllegalArgumentException
                unknown: null
                all: [Transcript, default, eager, given, jsp, open, page]
                """);
    }

    @Test
    void addedServletsServe() {
        assertThat(WABI.get("/registration/free").ok()).startsWith("given ");
        assertThat(WABI.get("/registration/open").ok()).startsWith("open ");
        assertThat(transcript("start")).contains("servlet open: green");
        assertThat(WABI.get("/registration/notes.txt").ok()).isEqualTo("notes");
        assertThat(WABI.get("/registration/page").ok()).isEqualTo("page page");
        assertThat(transcript("late")).isEqualTo("servlet from init: done\n");
        assertThat(WABI.get("/registration/latest").ok()).startsWith("latest ");
    }

    @Test
    void filtersStandBeforeOrAfterTheDeclaredOnes() {
        assertThat(WABI.get("/registration/eager").ok()).isEqualTo("eager listener/first/second/Marking/after/byName");
        assertThat(transcript("filter")).isEqualTo("""
                patterns: [/eager, *.eager]
                names: [eager]
                declared: [/*]
                name taken: null
                no name: IllegalArgumentException
                all: [Marking, after, byName, first, forwards, second]
                """);
    }

    @Test
    void theContextTakesListenersParametersAndEncodings() {
        assertThat(transcript("context")).isEqualTo("""
                listener: done
                context listener: IllegalArgumentException
                no listener: IllegalArgumentException
                create no listener: IllegalArgumentException
                missing listener: IllegalArgumentException
                empty role: IllegalArgumentException
                parameter: true yes
                declared parameter: false
                set null parameter: NullPointerException
                get null parameter: NullPointerException
                get null attribute: NullPointerException
                version: 4.0
                loader: true
                jsp: [*.old] true null
                encoding: null
                """);
        Reply reply = WABI.get("/registration/eager");
        assertThat(reply.header("X-Encoding")).isEqualTo("UTF-16BE");
        assertThat(reply.header("Content-Type")).isEqualTo("text/plain;charset=UTF-8");
    }

    @Test
    void sessionsFollowWhatCodeHasSet() {
        assertThat(transcript("session")).isEqualTo("""
                cookie: null null -1 false
                timeout: 30
                modes: [COOKIE, URL]
                SSL: IllegalArgumentException
                changed: VISIT 7 [COOKIE]
                """);
        Reply reply = WABI.get("/registration/eager?session");
        assertThat(reply.header("Set-Cookie"))
                .startsWith("VISIT=")
                .contains("; Max-Age=600", "; Path=/;", "; HttpOnly");
        assertThat(reply.header("X-Timeout")).isEqualTo("420");
        assertThat(reply.header("X-Url")).isEqualTo("next");
    }

    @Test
    void theOperatorsSettingsWinOverCode() {
        WABI.write("etc/apps/registration-set.properties", "cookieName=OPERATOR");
        WABI.deploy("/registration-set", app());
        Project.eventually(
                () -> assertThat(WABI.get("/registration-set/eager?session").header("Set-Cookie"))
                        .startsWith("OPERATOR=")
                        .contains("; Max-Age=600"));
        assertThat(WABI.console("web:info /registration-set")).containsPattern("cookieName +VISIT .* overruled");
    }

    @Test
    void aListenerThatNothingDeclaresCannotConfigure() {
        assertThat(transcript("restricted").lines().filter(line -> !line.endsWith(": UnsupportedOperationException")))
                .containsExactly("getVirtualServerName: done", "getInitParameter: web.xml");
    }

    @Test
    void aRunningAppCannotBeConfigured() {
        WABI.get("/registration/eager?configure").ok();
        assertThat(transcript("after").lines().filter(line -> !line.endsWith(": IllegalStateException")))
                .containsExactly(
                        "createServlet: done",
                        "getFilterRegistrations: done",
                        "getEffectiveMajorVersion: done",
                        "getClassLoader: done",
                        "getJspConfigDescriptor: done",
                        "getVirtualServerName: done",
                        "getSessionTimeout: done",
                        "getEffectiveSessionTrackingModes: done",
                        "getInitParameter: web.xml");
    }

    @Test
    void theConsoleSaysWhichCodeAddedWhat() {
        String setup = Pattern.quote("code in " + Setup.class.getName()) + ":\\d+";
        assertThat(WABI.console("web:explain /registration/eager"))
                .containsPattern("servlet +eager .* from " + setup)
                .containsPattern("filter +first .* from " + setup)
                .containsPattern("filter +Marking .* from web.xml:\\d+");
        assertThat(WABI.console("web:info /registration"))
                .containsPattern("Initializer .*WEB-INF/lib/start.jar")
                .containsPattern("Undeclared .*" + Pattern.quote("code in " + Initializer.class.getName()))
                .containsPattern("Counting .*" + setup)
                .containsPattern("cookieName +VISIT +" + setup)
                .containsPattern("sessionTimeoutMinutes +7 +" + setup);
    }

    @Test
    void aJspOptionThatComesTooLateIsNamed() {
        assertThat(WABI.output())
                .containsPattern("\\[/registration] The JSP options that the app's code has set are ignored");
    }

    @Test
    void anInitializerThatFailsKeepsTheAppFromStarting() {
        Outcome outcome = WABI.tryDeploy(
                "/registration-failing",
                Servlet4Apps.war().classes(Failing.class).lib("bad.jar", Servlet4Apps.initializer(Failing.class)));
        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output())
                .contains("Initializer " + Failing.class.getName(), "WEB-INF/lib/bad.jar", "given null");
    }
}
