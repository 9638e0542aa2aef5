package dev.wabi.whiteboard.runtime;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.ResourceServlet;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.whiteboard.binding.ServiceState;
import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Claim;
import dev.wabi.whiteboard.service.Role;
import java.util.HashMap;
import java.util.List;
import org.osgi.service.http.runtime.dto.BaseServletDTO;
import org.osgi.service.http.runtime.dto.ErrorPageDTO;
import org.osgi.service.http.runtime.dto.FilterDTO;
import org.osgi.service.http.runtime.dto.ListenerDTO;
import org.osgi.service.http.runtime.dto.PreprocessorDTO;
import org.osgi.service.http.runtime.dto.ResourceDTO;
import org.osgi.service.http.runtime.dto.ServletDTO;

/** Fills in the DTO of one service. One that is rejected is in no context, and has no object to ask. */
final class ServiceDtos {
    private ServiceDtos() {}

    static <D extends ServletDTO> D servlet(D dto, ServiceState state) {
        Role.OfServlet role = base(dto, state);
        dto.patterns = strings(state.claimed(Claim.Type.PATTERN));
        ServletDefinition.Multipart multipart = role.multipart();
        if (multipart != null) {
            dto.multipartEnabled = true;
            dto.multipartFileSizeThreshold = multipart.fileSizeThreshold();
            dto.multipartLocation = multipart.location();
            dto.multipartMaxFileSize = multipart.maxFileSize();
            dto.multipartMaxRequestSize = multipart.maxRequestSize();
        }
        return dto;
    }

    static <D extends ErrorPageDTO> D errorPage(D dto, ServiceState state) {
        base(dto, state);
        List<String> errors = state.claimed(Claim.Type.ERROR);
        dto.errorCodes = errors.stream()
                .filter(ServiceDtos::isStatus)
                .mapToLong(Long::parseLong)
                .sorted()
                .toArray();
        dto.exceptions = errors.stream().filter(error -> !isStatus(error)).toArray(String[]::new);
        return dto;
    }

    static <D extends ResourceDTO> D resource(D dto, ServiceState state) {
        dto.serviceId = state.service().id();
        dto.servletContextId = contextId(state);
        dto.patterns = strings(state.claimed(Claim.Type.PATTERN));
        dto.prefix = ((Role.OfResource) state.service().role()).prefix();
        return dto;
    }

    static <D extends FilterDTO> D filter(D dto, ServiceState state) {
        Role.OfFilter role = (Role.OfFilter) state.service().role();
        dto.serviceId = state.service().id();
        dto.servletContextId = contextId(state);
        dto.name = state.instance() instanceof ServiceInstance.OfFilter running
                ? running.filter().mapping().filterName()
                : requireNonNullElse(role.name(), state.service().label());
        dto.patterns = strings(role.patterns());
        dto.regexs = strings(role.regexes());
        dto.servletNames = strings(role.servletNames());
        dto.dispatcher = role.dispatchers().stream().map(Enum::name).toArray(String[]::new);
        dto.asyncSupported = role.asyncSupported();
        dto.initParams = new HashMap<>(role.initParams());
        return dto;
    }

    static <D extends ListenerDTO> D listener(D dto, ServiceState state) {
        dto.serviceId = state.service().id();
        dto.servletContextId = contextId(state);
        dto.types = ((Role.OfListener) state.service().role())
                .types().stream().map(Class::getName).toArray(String[]::new);
        return dto;
    }

    static <D extends PreprocessorDTO> D preprocessor(D dto, ServiceState state) {
        dto.serviceId = state.service().id();
        dto.initParams = new HashMap<>(state.service().role().initParams());
        return dto;
    }

    static ServletDTO aliasedServlet(long id, AliasedServlet alias) {
        ServletDTO dto = new ServletDTO();
        dto.serviceId = id;
        dto.servletContextId = ActiveContext.HTTP_SERVICE_ID;
        dto.name = alias.name();
        dto.servletInfo = alias.servlet().getServletInfo();
        dto.asyncSupported = alias.asyncSupported();
        dto.initParams = new HashMap<>(alias.initParams());
        dto.patterns = new String[] {alias.alias()};
        return dto;
    }

    static ResourceDTO aliasedResource(long id, AliasedServlet alias) {
        ResourceDTO dto = new ResourceDTO();
        dto.serviceId = id;
        dto.servletContextId = ActiveContext.HTTP_SERVICE_ID;
        dto.patterns = new String[] {alias.alias()};
        dto.prefix = ((ResourceServlet) alias.servlet()).prefix();
        return dto;
    }

    /** Whether it has a servlet's DTO. A servlet that is only an error page has none. */
    static boolean isServlet(ServiceState state) {
        return state.service().role() instanceof Role.OfServlet role
                && (role.errorPages().isEmpty()
                        || state.claims().size()
                                > state.claimed(Claim.Type.ERROR).size());
    }

    static boolean isErrorPage(ServiceState state) {
        return !state.claimed(Claim.Type.ERROR).isEmpty();
    }

    private static Role.OfServlet base(BaseServletDTO dto, ServiceState state) {
        Role.OfServlet role = (Role.OfServlet) state.service().role();
        dto.serviceId = state.service().id();
        dto.servletContextId = contextId(state);
        dto.name = role.name();
        dto.asyncSupported = role.asyncSupported();
        dto.initParams = new HashMap<>(role.initParams());
        if (state.instance() instanceof ServiceInstance.OfHandler running) {
            dto.name = running.servlet().definition().name();
            dto.servletInfo = running.info();
        }
        return role;
    }

    private static long contextId(ServiceState state) {
        return state.instance() == null ? 0 : requireNonNull(state.context()).id();
    }

    private static boolean isStatus(String error) {
        return error.matches("\\d{3}");
    }

    private static String[] strings(List<String> values) {
        return values.toArray(String[]::new);
    }
}
