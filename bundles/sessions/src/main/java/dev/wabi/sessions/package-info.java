/** The session service and its settings. */
@NullMarked
package dev.wabi.sessions;

import org.jspecify.annotations.NullMarked;
