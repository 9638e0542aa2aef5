/** Sessions in this process, and their way from one version of an app to the next. */
@NullMarked
package dev.wabi.sessions.memory;

import org.jspecify.annotations.NullMarked;
