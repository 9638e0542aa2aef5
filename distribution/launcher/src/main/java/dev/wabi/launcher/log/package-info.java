/** Where every log ends: java.util.logging, to the terminal and to logs/. */
@NullMarked
package dev.wabi.launcher.log;

import org.jspecify.annotations.NullMarked;
