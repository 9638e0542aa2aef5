/** The Http Service of OSGi Compendium chapter 102, on Wabi's dispatcher. */
@NullMarked
package dev.wabi.httpservice;

import org.jspecify.annotations.NullMarked;
