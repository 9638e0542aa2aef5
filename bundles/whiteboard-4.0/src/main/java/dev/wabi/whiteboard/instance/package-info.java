/** Service objects from their init to their destroy. */
@NullMarked
package dev.wabi.whiteboard.instance;

import org.jspecify.annotations.NullMarked;
