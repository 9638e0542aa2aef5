/** What both lines of Jasper need to run in Wabi. It refers to no class of either. */
@NullMarked
package dev.wabi.jsp.jasper;

import org.jspecify.annotations.NullMarked;
