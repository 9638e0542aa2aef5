/** The listener bus. */
@NullMarked
package dev.wabi.listeners;

import org.jspecify.annotations.NullMarked;
