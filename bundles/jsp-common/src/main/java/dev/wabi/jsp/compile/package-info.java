/** Has an engine turn pages into classes, and knows when those are out of date. */
@NullMarked
package dev.wabi.jsp.compile;

import org.jspecify.annotations.NullMarked;
