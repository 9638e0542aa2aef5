/** The files in which passivated sessions wait. They are written and read one session at a time. */
@NullMarked
package dev.wabi.sessions.file;

import org.jspecify.annotations.NullMarked;
