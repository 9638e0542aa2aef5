/** A small web bundle to look at first. */
@NullMarked
package dev.wabi.example;

import org.jspecify.annotations.NullMarked;
