/** The commands that Wabi adds to Gogo. */
@NullMarked
package dev.wabi.console.commands;

import org.jspecify.annotations.NullMarked;
