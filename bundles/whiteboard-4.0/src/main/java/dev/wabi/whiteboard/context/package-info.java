/** The servlet contexts, and how a service sees the one that it is in. */
@NullMarked
package dev.wabi.whiteboard.context;

import org.jspecify.annotations.NullMarked;
