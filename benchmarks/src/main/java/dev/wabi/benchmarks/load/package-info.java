/** The requests, and the checks of their answers. */
@NullMarked
package dev.wabi.benchmarks.load;

import org.jspecify.annotations.NullMarked;
