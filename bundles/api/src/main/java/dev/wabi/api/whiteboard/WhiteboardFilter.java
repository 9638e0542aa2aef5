package dev.wabi.api.whiteboard;

import dev.wabi.api.descriptor.FilterMapping;
import java.util.List;
import java.util.Map;
import javax.servlet.Filter;

/** @param regexes select the paths inside the context that one of them matches whole */
public record WhiteboardFilter(
        long id,
        String className,
        String origin,
        Map<String, String> initParams,
        boolean asyncSupported,
        Filter filter,
        FilterMapping mapping,
        List<String> regexes) {
    public WhiteboardFilter {
        initParams = Map.copyOf(initParams);
        regexes = List.copyOf(regexes);
    }
}
