/** The classes of the Spring apps. They are only packed, since the benchmark's own class path has no Spring. */
@NullMarked
package dev.wabi.benchmarks.app.spring;

import org.jspecify.annotations.NullMarked;
