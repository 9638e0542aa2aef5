/** The command line, and the life of the process from start to stop. */
@NullMarked
package dev.wabi.launcher;

import org.jspecify.annotations.NullMarked;
