package dev.wabi.itests.servlet4;

import static dev.wabi.itests.servlet4.Transcript.act;
import static dev.wabi.itests.servlet4.Transcript.note;

import java.io.IOException;
import java.util.EnumSet;
import java.util.EventListener;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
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

/** The classes of the apps in {@link RegistrationIT}. */
final class RegistrationApp {
    private RegistrationApp() {}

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

    public static class Stateless implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            event.getServletContext().setSessionTrackingModes(Set.of());
        }
    }

    public static class Failing implements ServletContainerInitializer {
        @Override
        public void onStartup(Set<Class<?>> classes, ServletContext context) throws ServletException {
            throw new ServletException("given " + classes);
        }
    }
}
