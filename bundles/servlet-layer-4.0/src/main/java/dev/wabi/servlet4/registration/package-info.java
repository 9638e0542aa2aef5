/** The servlets, filters, listeners and constraints that code adds while an app starts (Servlet 4.0, 4.4). */
@NullMarked
package dev.wabi.servlet4.registration;

import org.jspecify.annotations.NullMarked;
