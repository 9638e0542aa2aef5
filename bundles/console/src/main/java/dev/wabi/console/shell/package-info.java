/** Runs lines through Gogo, from a terminal or a pipe. */
@NullMarked
package dev.wabi.console.shell;

import org.jspecify.annotations.NullMarked;
