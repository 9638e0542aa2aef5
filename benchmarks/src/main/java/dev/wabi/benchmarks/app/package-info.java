/** The app that every server runs. It uses only the Servlet 2.4 API. */
@NullMarked
package dev.wabi.benchmarks.app;

import org.jspecify.annotations.NullMarked;
