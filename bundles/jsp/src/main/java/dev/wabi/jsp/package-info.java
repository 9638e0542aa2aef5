/** Attaches JSP 2.1 to apps. */
@NullMarked
package dev.wabi.jsp;

import org.jspecify.annotations.NullMarked;
