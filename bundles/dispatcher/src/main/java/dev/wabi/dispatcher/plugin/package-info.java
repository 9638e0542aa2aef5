/** Filters, servlets, listeners and files that other bundles add to a running app. */
@NullMarked
package dev.wabi.dispatcher.plugin;

import org.jspecify.annotations.NullMarked;
