/** The ServletContext that apps see on Servlet 4.0. */
@NullMarked
package dev.wabi.servlet4.context;

import org.jspecify.annotations.NullMarked;
