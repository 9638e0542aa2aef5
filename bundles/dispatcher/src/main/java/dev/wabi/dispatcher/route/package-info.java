/** Which app gets a request, and how it waits when none can take it. */
@NullMarked
package dev.wabi.dispatcher.route;

import org.jspecify.annotations.NullMarked;
