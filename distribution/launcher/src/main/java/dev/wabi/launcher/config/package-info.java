/** From etc/ and the command line to Config Admin. */
@NullMarked
package dev.wabi.launcher.config;

import org.jspecify.annotations.NullMarked;
