/** Turns attributes into bytes, and back with another class loader. */
@NullMarked
package dev.wabi.sessions.serial;

import org.jspecify.annotations.NullMarked;
