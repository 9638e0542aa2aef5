/** Measures Wabi beside its peers. */
@NullMarked
package dev.wabi.benchmarks;

import org.jspecify.annotations.NullMarked;
