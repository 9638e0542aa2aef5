/** Finds tag libraries in an app and in other bundles. */
@NullMarked
package dev.wabi.jsp.taglib;

import org.jspecify.annotations.NullMarked;
