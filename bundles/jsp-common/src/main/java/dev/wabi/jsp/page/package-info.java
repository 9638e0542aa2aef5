/** Serves compiled pages. */
@NullMarked
package dev.wabi.jsp.page;

import org.jspecify.annotations.NullMarked;
