/** The figures, as tables and a chart. */
@NullMarked
package dev.wabi.benchmarks.report;

import org.jspecify.annotations.NullMarked;
