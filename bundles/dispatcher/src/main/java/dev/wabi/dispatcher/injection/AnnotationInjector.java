package dev.wabi.dispatcher.injection;

import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.descriptor.InjectionConfig;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.extension.Injector;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.ServletException;
import org.slf4j.Logger;

/** One app's injector, which follows the annotations of JSR 250 and what the descriptor says in their place. */
public final class AnnotationInjector implements Injector {
    private final List<Attachment> attachments;
    private final CdiInjection cdi;
    private final Logger log;
    private final WebDescriptor descriptor;

    /** By name, so that the class of a JSP page that has been edited gives way to the new one. */
    private final Map<String, InjectionPlan> plans = new ConcurrentHashMap<>();

    public AnnotationInjector(WebDescriptor descriptor, List<Attachment> attachments, Logger log) {
        this.descriptor = descriptor;
        this.attachments = attachments;
        this.cdi = new CdiInjection(log);
        this.log = log;
    }

    @Override
    public void inject(Object instance) throws ServletException {
        InjectionPlan plan = planFor(instance.getClass());
        for (ResourceReference resource : plan.resources()) {
            resource.injectInto(instance);
        }
        if (plan.wantsCdi()) {
            try {
                cdi.inject(instance);
            } catch (ReflectiveOperationException failure) {
                throw new ServletException(
                        "CDI cannot inject " + instance.getClass().getName(), causeOf(failure));
            }
        }
        for (Method method : plan.postConstruct()) {
            try {
                method.invoke(instance);
            } catch (ReflectiveOperationException failure) {
                throw new ServletException("The PostConstruct method " + method + " failed", causeOf(failure));
            }
        }
    }

    @Override
    public void release(Object instance) {
        try {
            InjectionPlan plan = planFor(instance.getClass());
            for (Method method : plan.preDestroy()) {
                method.invoke(instance);
            }
            if (plan.wantsCdi()) {
                cdi.release(instance);
            }
        } catch (ReflectiveOperationException | ServletException failure) {
            log.error("A PreDestroy method of {} failed", instance.getClass().getName(), causeOf(failure));
        }
    }

    private InjectionPlan planFor(Class<?> type) throws ServletException {
        InjectionPlan plan = plans.get(type.getName());
        if (plan == null || !plan.isFor(type)) {
            plan = read(type);
            for (ResourceReference resource : plan.resources()) {
                if (!resource.isOptional() && !resource.name().isEmpty()) {
                    attachments.forEach(
                            each -> each.declareResource(resource.name(), resource.type(), resource.lookupName()));
                }
            }
            plans.put(type.getName(), plan);
        }
        return plan;
    }

    private InjectionPlan read(Class<?> type) throws ServletException {
        try {
            return new InjectionPlan(type, descriptor.injection(), !descriptor.metadataComplete());
        } catch (IllegalArgumentException invalid) {
            throw new ServletException(invalid.getMessage());
        } catch (LinkageError unreadable) {
            // An older app may have an unused method that names a missing class, and runs with it on Servlet 2.4.
            log.warn(
                    "The annotations of {} are ignored, since its members cannot be read: {}",
                    type.getName(),
                    unreadable.toString());
            return new InjectionPlan(type, InjectionConfig.NONE, false);
        }
    }

    private static Throwable causeOf(Exception failure) {
        return requireNonNullElse(failure.getCause(), failure);
    }
}
