/** Runs during the build, and is not part of the bundle. */
@NullMarked
package dev.wabi.jsp.patch;

import org.jspecify.annotations.NullMarked;
