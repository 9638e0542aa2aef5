/** Compiles Java source in memory, with the Eclipse compiler. */
@NullMarked
package dev.wabi.jsp.ecj;

import org.jspecify.annotations.NullMarked;
