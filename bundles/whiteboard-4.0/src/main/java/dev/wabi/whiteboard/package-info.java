/** The Http Whiteboard of OSGi Compendium chapter 140, on Wabi's dispatcher. */
@NullMarked
package dev.wabi.whiteboard;

import org.jspecify.annotations.NullMarked;
