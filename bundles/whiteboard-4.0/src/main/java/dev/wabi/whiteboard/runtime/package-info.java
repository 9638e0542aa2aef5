/** The state of the whiteboard, as DTOs and for the console. */
@NullMarked
package dev.wabi.whiteboard.runtime;

import org.jspecify.annotations.NullMarked;
