package dev.wabi.itests.whiteboard;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.osgi.dto.DTO;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.PrototypeServiceFactory;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.service.http.HttpService;
import org.osgi.service.http.context.ServletContextHelper;
import org.osgi.service.http.runtime.HttpServiceRuntime;
import org.osgi.service.http.whiteboard.Preprocessor;

/** The bundle through which the tests register services. It takes orders at the Http Service's alias /control. */
public class Control extends HttpServlet implements BundleActivator {
    static final List<String> JOURNAL = Collections.synchronizedList(new ArrayList<>());
    static final Semaphore GATE = new Semaphore(0);
    static final String HELPER = "ServletContextHelper";

    private final Map<Long, ServiceRegistration<?>> registrations =
            new ConcurrentSkipListMap<>(Comparator.reverseOrder());
    private final List<String> aliases = new ArrayList<>();
    private BundleContext context;
    private HttpService http;

    @Override
    public void start(BundleContext started) throws Exception {
        context = started;
        http = context.getService(context.getServiceReference(HttpService.class));
        http.registerServlet("/" + context.getBundle().getSymbolicName(), this, null, null);
    }

    @Override
    public void stop(BundleContext stopped) {}

    @Override
    @SuppressWarnings("unchecked")
    protected void doPost(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        try (ObjectInputStream in = new ObjectInputStream(request.getInputStream())) {
            Object answer =
                    obey((String) in.readObject(), (String) in.readObject(), (Map<String, Object>) in.readObject());
            response.getWriter()
                    .print(answer instanceof List<?> lines ? String.join("\n", (List<String>) lines) : answer);
        } catch (Exception failure) {
            throw new ServletException(failure);
        }
    }

    private Object obey(String order, String subject, Map<String, Object> properties) throws Exception {
        switch (order) {
            case "register" -> {
                ServiceRegistration<?> registration = register(subject, properties);
                Long id = (Long) registration.getReference().getProperty(Constants.SERVICE_ID);
                registrations.put(id, registration);
                return id;
            }
            case "modify" -> registrations.get(Long.valueOf(subject)).setProperties(new Hashtable<>(properties));
            case "unregister" -> registrations.remove(Long.valueOf(subject)).unregister();
            case "alias" -> {
                http.registerServlet(
                        subject, new Probe(subject, "", context), null, new Probe.Helper(subject, context.getBundle()));
                aliases.add(subject);
            }
            case "open" -> GATE.release();
            case "reset" -> {
                registrations.values().forEach(ServiceRegistration::unregister);
                registrations.clear();
                aliases.forEach(http::unregister);
                aliases.clear();
                JOURNAL.clear();
            }
            case "journal" -> {
                synchronized (JOURNAL) {
                    List<String> entries = List.copyOf(JOURNAL);
                    JOURNAL.clear();
                    return entries;
                }
            }
            default -> {
                return inspect(order, subject);
            }
        }
        return "";
    }

    private Object inspect(String order, String subject) throws Exception {
        ServiceReference<HttpServiceRuntime> reference = context.getServiceReference(HttpServiceRuntime.class);
        HttpServiceRuntime runtime = context.getService(reference);
        return switch (order) {
            case "runtime" -> show(reference.getProperty(subject));
            case "httpService" ->
                show(context.getServiceReference(HttpService.class).getProperty(subject));
            case "framework" -> show(context.getProperty(subject));
            case "request" -> lines(runtime.calculateRequestInfoDTO(subject));
            default -> lines(runtime.getRuntimeDTO());
        };
    }

    private ServiceRegistration<?> register(String types, Map<String, Object> properties) {
        String[] names = Stream.of(types.split(",")).map(Control::qualify).toArray(String[]::new);
        String label = (String) properties.get("label");
        String trait = (String) properties.getOrDefault("trait", "");
        Function<Bundle, Object> make = user -> switch (types) {
            case HELPER -> new Probe.Helper(label, user);
            case "FindHook" -> new Probe.Hiding(label, context);
            default -> new Probe(label, trait, context);
        };
        Object service = types.equals(HELPER) || trait.matches("prototype|null")
                ? new Factory(label, trait, make)
                : make.apply(context.getBundle());
        return context.registerService(names, service, new Hashtable<>(properties));
    }

    private static String qualify(String type) {
        return switch (type) {
            case HELPER -> ServletContextHelper.class.getName();
            case "Preprocessor" -> Preprocessor.class.getName();
            case "FindHook" -> FindHook.class.getName();
            case "Object" -> Object.class.getName();
            default -> (type.startsWith("Http") ? "javax.servlet.http." : "javax.servlet.") + type;
        };
    }

    /** A line for the DTO, and one for each inside it. */
    private static List<String> lines(DTO dto) throws IllegalAccessException {
        List<String> lines = new ArrayList<>();
        Set<String> fields = new TreeSet<>();
        for (Field field : dto.getClass().getFields()) {
            Object value = field.get(dto);
            if (value instanceof DTO || value instanceof DTO[]) {
                for (DTO inner : value instanceof DTO[] many ? many : new DTO[] {(DTO) value}) {
                    lines.addAll(lines(inner));
                }
            } else {
                fields.add(field.getName() + "=" + show(value) + ";");
            }
        }
        lines.add(0, dto.getClass().getSimpleName() + " " + String.join(" ", fields));
        return lines;
    }

    private static String show(Object value) {
        String listed = Arrays.deepToString(new Object[] {value instanceof Map<?, ?> map ? new TreeMap<>(map) : value});
        return listed.substring(1, listed.length() - 1);
    }

    public static class Factory implements PrototypeServiceFactory<Object> {
        private final String label;
        private final String trait;
        private final Function<Bundle, Object> make;

        Factory(String label, String trait, Function<Bundle, Object> make) {
            this.label = label;
            this.trait = trait;
            this.make = make;
        }

        @Override
        public Object getService(Bundle user, ServiceRegistration<Object> registration) {
            note("get");
            return trait.equals("null") ? null : make.apply(user);
        }

        @Override
        public void ungetService(Bundle user, ServiceRegistration<Object> registration, Object service) {
            note("unget");
        }

        private void note(String event) {
            if (trait.equals("prototype")) {
                JOURNAL.add(label + " " + event);
            }
        }
    }
}
