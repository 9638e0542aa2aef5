/** The request and the response that apps see on Servlet 4.0. */
@NullMarked
package dev.wabi.servlet4.request;

import org.jspecify.annotations.NullMarked;
