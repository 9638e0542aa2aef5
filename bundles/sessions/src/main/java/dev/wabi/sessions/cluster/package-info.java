/** The sessions of distributable apps, in a store that several nodes share. */
@NullMarked
package dev.wabi.sessions.cluster;

import org.jspecify.annotations.NullMarked;
