/** The JSP engine on Jasper 6. No other package refers to Jasper's classes. */
@NullMarked
package dev.wabi.jsp.jasper6;

import org.jspecify.annotations.NullMarked;
