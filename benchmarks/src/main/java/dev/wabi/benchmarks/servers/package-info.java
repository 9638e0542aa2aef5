/** How each server is set up and run. */
@NullMarked
package dev.wabi.benchmarks.servers;

import org.jspecify.annotations.NullMarked;
