package dev.wabi.httpservice;

import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.config.ServiceProperties;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.api.whiteboard.WhiteboardReport;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Below Servlet 4.0 there is no whiteboard. This says so of each service that is registered for it. */
@Component(service = {})
public final class WhiteboardNotice {
    private static final Logger LOG = LoggerFactory.getLogger(WhiteboardNotice.class);
    private static final String PREFIX = "osgi.http.whiteboard.";
    private static final String REASON = "the Http Whiteboard needs Servlet 4.0: start Wabi with --servlet-api 4.0";
    private static final String SERVICES = ("(|(%1$sservlet.pattern=*)(%1$sservlet.name=*)(%1$sservlet.errorPage=*)"
                    + "(%1$sfilter.pattern=*)(%1$sfilter.regex=*)(%1$sfilter.servlet=*)(%1$sresource.pattern=*)"
                    + "(%1$slistener=true))")
            .formatted(PREFIX);

    private final ServiceTracker<Object, WhiteboardReport.Entry> tracker;
    private @Nullable ServiceRegistration<WhiteboardReport> report;

    @Activate
    public WhiteboardNotice(BundleContext context) throws InvalidSyntaxException {
        tracker = new ServiceTracker<>(context, context.createFilter(SERVICES), null) {
            @Override
            public WhiteboardReport.@Nullable Entry addingService(ServiceReference<Object> reference) {
                return notice(reference);
            }
        };
        if (!ApiLevel.SERVLET_3.isAbove(ApiLevel.running())) {
            return;
        }
        tracker.open(true);
        report = context.registerService(
                WhiteboardReport.class, () -> List.copyOf(tracker.getTracked().values()), null);
    }

    @Deactivate
    void deactivate() {
        tracker.close();
        if (report != null) {
            report.unregister();
        }
    }

    private static WhiteboardReport.@Nullable Entry notice(ServiceReference<?> service) {
        Bundle bundle = service.getBundle();
        if (bundle == null) {
            return null;
        }
        String name = String.valueOf(requireNonNullElse(
                service.getProperty("component.name"), "service " + service.getProperty(Constants.SERVICE_ID)));
        String origin = "bundle " + bundle.getSymbolicName() + " [" + bundle.getBundleId() + "]";
        List<String> patterns = Stream.of("servlet.pattern", "filter.pattern", "resource.pattern")
                .flatMap(key -> ServiceProperties.strings(service.getProperty(PREFIX + key)))
                .toList();
        LOG.warn("{} of {} is not used, since {}", name, origin, REASON);
        return new WhiteboardReport.Entry(null, new AppPart(name, "", patterns, origin, "rejected: " + REASON));
    }
}
