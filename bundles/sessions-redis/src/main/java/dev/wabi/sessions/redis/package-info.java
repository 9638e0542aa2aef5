/** The session store in Redis. */
@NullMarked
package dev.wabi.sessions.redis;

import org.jspecify.annotations.NullMarked;
