/** Asynchronous requests, non-blocking reads and writes, upgrades and trailers. */
@NullMarked
package dev.wabi.servlet4.async;

import org.jspecify.annotations.NullMarked;
