/** Which service is used in which context, and the steps that lead there. */
@NullMarked
package dev.wabi.whiteboard.binding;

import org.jspecify.annotations.NullMarked;
