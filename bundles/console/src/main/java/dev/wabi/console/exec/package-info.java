/** Both ends of {@code bin/wabi exec}. */
@NullMarked
package dev.wabi.console.exec;

import org.jspecify.annotations.NullMarked;
