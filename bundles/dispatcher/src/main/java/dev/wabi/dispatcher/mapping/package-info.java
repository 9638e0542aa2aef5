/** The immutable tables that say which servlet, filters, welcome file and error page a path gets. */
@NullMarked
package dev.wabi.dispatcher.mapping;

import org.jspecify.annotations.NullMarked;
