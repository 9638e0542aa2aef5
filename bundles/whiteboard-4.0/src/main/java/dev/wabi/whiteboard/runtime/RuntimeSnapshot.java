package dev.wabi.whiteboard.runtime;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.ResourceServlet;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.whiteboard.WhiteboardRouter;
import dev.wabi.whiteboard.binding.ServiceState;
import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.dto.DTO;
import org.osgi.framework.dto.ServiceReferenceDTO;
import org.osgi.service.http.runtime.dto.ErrorPageDTO;
import org.osgi.service.http.runtime.dto.FailedErrorPageDTO;
import org.osgi.service.http.runtime.dto.FailedFilterDTO;
import org.osgi.service.http.runtime.dto.FailedListenerDTO;
import org.osgi.service.http.runtime.dto.FailedPreprocessorDTO;
import org.osgi.service.http.runtime.dto.FailedResourceDTO;
import org.osgi.service.http.runtime.dto.FailedServletContextDTO;
import org.osgi.service.http.runtime.dto.FailedServletDTO;
import org.osgi.service.http.runtime.dto.FilterDTO;
import org.osgi.service.http.runtime.dto.ListenerDTO;
import org.osgi.service.http.runtime.dto.PreprocessorDTO;
import org.osgi.service.http.runtime.dto.RequestInfoDTO;
import org.osgi.service.http.runtime.dto.ResourceDTO;
import org.osgi.service.http.runtime.dto.RuntimeDTO;
import org.osgi.service.http.runtime.dto.ServletContextDTO;
import org.osgi.service.http.runtime.dto.ServletDTO;

/** The DTOs of one moment (140.9). */
final class RuntimeSnapshot {
    private final List<ServiceState> running;
    private final List<ServiceState> rejected;
    private final ActiveContext httpService;
    private final Map<Long, AliasedServlet> aliases;

    RuntimeSnapshot(List<ServiceState> states, ActiveContext httpService, Map<Long, AliasedServlet> aliases) {
        running = states.stream().filter(state -> state.instance() != null).toList();
        rejected = states.stream().filter(state -> state.rejection() != null).toList();
        this.httpService = httpService;
        this.aliases = aliases;
    }

    RuntimeDTO runtime(ServiceReferenceDTO service) {
        RuntimeDTO dto = new RuntimeDTO();
        dto.serviceDTO = service;
        dto.servletContextDTOs = contexts().map(this::context).toArray(ServletContextDTO[]::new);
        dto.preprocessorDTOs = of(running, Role.Kind.PREPROCESSOR)
                .map(state -> ServiceDtos.preprocessor(new PreprocessorDTO(), state))
                .toArray(PreprocessorDTO[]::new);
        dto.failedServletContextDTOs = failed(
                        is(Role.Kind.CONTEXT),
                        RuntimeSnapshot::failedContext,
                        (each, reason) -> each.failureReason = reason)
                .toArray(FailedServletContextDTO[]::new);
        dto.failedPreprocessorDTOs = failed(
                        is(Role.Kind.PREPROCESSOR),
                        state -> ServiceDtos.preprocessor(new FailedPreprocessorDTO(), state),
                        (each, reason) -> each.failureReason = reason)
                .toArray(FailedPreprocessorDTO[]::new);
        dto.failedListenerDTOs = failed(
                        is(Role.Kind.LISTENER),
                        state -> ServiceDtos.listener(new FailedListenerDTO(), state),
                        (each, reason) -> each.failureReason = reason)
                .toArray(FailedListenerDTO[]::new);
        dto.failedFilterDTOs = failed(
                        is(Role.Kind.FILTER),
                        state -> ServiceDtos.filter(new FailedFilterDTO(), state),
                        (each, reason) -> each.failureReason = reason)
                .toArray(FailedFilterDTO[]::new);
        dto.failedServletDTOs = failed(
                        ServiceDtos::isServlet,
                        state -> ServiceDtos.servlet(new FailedServletDTO(), state),
                        (each, reason) -> each.failureReason = reason)
                .toArray(FailedServletDTO[]::new);
        dto.failedErrorPageDTOs = failed(
                        ServiceDtos::isErrorPage,
                        state -> ServiceDtos.errorPage(new FailedErrorPageDTO(), state),
                        (each, reason) -> each.failureReason = reason)
                .toArray(FailedErrorPageDTO[]::new);
        dto.failedResourceDTOs = failed(
                        is(Role.Kind.RESOURCE),
                        state -> ServiceDtos.resource(new FailedResourceDTO(), state),
                        (each, reason) -> each.failureReason = reason)
                .toArray(FailedResourceDTO[]::new);
        return dto;
    }

    RequestInfoDTO request(String path, WhiteboardRouter.@Nullable Selection selection) {
        RequestInfoDTO dto = new RequestInfoDTO();
        dto.path = path;
        dto.filterDTOs = new FilterDTO[0];
        if (selection != null) {
            ServletContextDTO context = context(contexts()
                    .filter(each -> selection.app().equals(each.runningApp()))
                    .findFirst()
                    .orElse(httpService));
            dto.servletContextId = context.serviceId;
            dto.servletDTO = Stream.of(context.servletDTOs)
                    .filter(servlet -> servlet.serviceId == selection.servletId())
                    .findFirst()
                    .orElse(null);
            dto.resourceDTO = Stream.of(context.resourceDTOs)
                    .filter(resource -> resource.serviceId == selection.servletId())
                    .findFirst()
                    .orElse(null);
            dto.filterDTOs = Stream.of(context.filterDTOs)
                    .filter(filter -> selection.filterIds().contains(filter.serviceId))
                    .toArray(FilterDTO[]::new);
        }
        return dto;
    }

    /** That of the Http Service is shown while it has something in it. */
    private Stream<ActiveContext> contexts() {
        return Stream.concat(
                of(running, Role.Kind.CONTEXT)
                        .map(state -> ((ServiceInstance.OfContext) requireNonNull(state.instance())).context()),
                Stream.of(httpService)
                        .filter(context ->
                                !aliases.isEmpty() || !membersOf(context).isEmpty()));
    }

    private List<ServiceState> membersOf(ActiveContext context) {
        return running.stream()
                .filter(state ->
                        state.context() == context && state.service().kind().selectsContext())
                .toList();
    }

    private ServletContextDTO context(ActiveContext context) {
        List<ServiceState> members = membersOf(context);
        ServletContextDTO dto = context(new ServletContextDTO(), context.id(), context.role(), members);
        RunningApp app = context.runningApp();
        if (app != null) {
            dto.attributes = attributes(app.servletContext());
        }
        if (context == httpService) {
            List<ServletDTO> servlets = new ArrayList<>(List.of(dto.servletDTOs));
            List<ResourceDTO> resources = new ArrayList<>();
            aliases.forEach((id, alias) -> {
                if (alias.servlet() instanceof ResourceServlet) {
                    resources.add(ServiceDtos.aliasedResource(id, alias));
                } else {
                    servlets.add(ServiceDtos.aliasedServlet(id, alias));
                }
            });
            dto.servletDTOs = servlets.toArray(ServletDTO[]::new);
            dto.resourceDTOs = resources.toArray(ResourceDTO[]::new);
        }
        return dto;
    }

    private static FailedServletContextDTO failedContext(ServiceState state) {
        return context(
                new FailedServletContextDTO(),
                state.service().id(),
                (Role.OfContext) state.service().role(),
                List.of());
    }

    private static <D extends ServletContextDTO> D context(
            D dto, long id, Role.OfContext role, List<ServiceState> members) {
        dto.serviceId = id;
        dto.name = role.name();
        dto.contextPath = role.writtenPath();
        dto.initParams = new HashMap<>(role.initParams());
        dto.attributes = new HashMap<>();
        dto.servletDTOs = members.stream()
                .filter(ServiceDtos::isServlet)
                .map(state -> ServiceDtos.servlet(new ServletDTO(), state))
                .toArray(ServletDTO[]::new);
        dto.errorPageDTOs = members.stream()
                .filter(ServiceDtos::isErrorPage)
                .map(state -> ServiceDtos.errorPage(new ErrorPageDTO(), state))
                .toArray(ErrorPageDTO[]::new);
        dto.resourceDTOs = of(members, Role.Kind.RESOURCE)
                .map(state -> ServiceDtos.resource(new ResourceDTO(), state))
                .toArray(ResourceDTO[]::new);
        dto.filterDTOs = of(members, Role.Kind.FILTER)
                .map(state -> ServiceDtos.filter(new FilterDTO(), state))
                .toArray(FilterDTO[]::new);
        dto.listenerDTOs = of(members, Role.Kind.LISTENER)
                .map(state -> ServiceDtos.listener(new ListenerDTO(), state))
                .toArray(ListenerDTO[]::new);
        return dto;
    }

    private static Map<String, Object> attributes(ServletContext context) {
        Map<String, Object> attributes = new HashMap<>();
        for (String name : Collections.list(context.getAttributeNames())) {
            Object value = context.getAttribute(name);
            if (value != null
                    && fitsDto(value.getClass().isArray() ? value.getClass().getComponentType() : value.getClass())) {
                attributes.put(name, value);
            }
        }
        return attributes;
    }

    private static boolean fitsDto(Class<?> type) {
        return type.isPrimitive()
                || Stream.of(Number.class, Boolean.class, String.class, DTO.class)
                        .anyMatch(allowed -> allowed.isAssignableFrom(type));
    }

    private <D> Stream<D> failed(
            Predicate<ServiceState> which, Function<ServiceState, D> describe, ObjIntConsumer<D> setReason) {
        return rejected.stream().filter(which).map(state -> {
            D dto = describe.apply(state);
            setReason.accept(dto, requireNonNull(state.rejection()).reason());
            return dto;
        });
    }

    private static Stream<ServiceState> of(List<ServiceState> states, Role.Kind kind) {
        return states.stream().filter(is(kind));
    }

    private static Predicate<ServiceState> is(Role.Kind kind) {
        return state -> state.service().kind() == kind;
    }
}
