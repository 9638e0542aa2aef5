/** Runs during the build, and is not part of the bundle. */
@NullMarked
package dev.wabi.jsp.jasper9.patch;

import org.jspecify.annotations.NullMarked;
