/** The JSP engine on Jasper 9. No other package refers to Jasper's classes. */
@NullMarked
package dev.wabi.jsp.jasper9;

import org.jspecify.annotations.NullMarked;
