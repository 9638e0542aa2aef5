package dev.wabi.jsp.compile;

import dev.wabi.api.descriptor.WebDescriptor;
import java.net.URLClassLoader;
import javax.servlet.ServletContext;

/**
 * What an engine is given to translate one page.
 *
 * @param classLoader loads the classes of tags, beans and functions
 */
public record Translation(
        WebDescriptor descriptor,
        ServletContext context,
        JspOptions options,
        URLClassLoader classLoader,
        Sources sources,
        GeneratedClasses classes) {}
