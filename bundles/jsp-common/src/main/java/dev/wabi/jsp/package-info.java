/** Attaches JSP to apps, with the one line of Jasper that the bundle holds. */
@NullMarked
package dev.wabi.jsp;

import org.jspecify.annotations.NullMarked;
