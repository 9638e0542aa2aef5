/** The Servlet 4.0 layer: a fragment of the dispatcher that is installed on that level alone. */
@NullMarked
package dev.wabi.servlet4;

import org.jspecify.annotations.NullMarked;
