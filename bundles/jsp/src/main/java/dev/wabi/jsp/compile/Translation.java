package dev.wabi.jsp.compile;

import dev.wabi.api.descriptor.WebDescriptor;
import java.net.URLClassLoader;

/**
 * What an engine is given to translate one page.
 *
 * @param classLoader loads the classes of tags, beans and functions
 */
public record Translation(
        WebDescriptor descriptor,
        JspOptions options,
        URLClassLoader classLoader,
        Sources sources,
        GeneratedClasses classes) {}
