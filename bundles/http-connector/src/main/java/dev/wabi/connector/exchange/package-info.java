/** The blocking exchange that a worker sees, on top of a channel that an event loop drives. */
@NullMarked
package dev.wabi.connector.exchange;

import org.jspecify.annotations.NullMarked;
