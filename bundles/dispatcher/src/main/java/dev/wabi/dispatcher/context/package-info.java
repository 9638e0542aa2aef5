/** An app as its own code sees it, with the servlets, filters and routing table that belong to it. */
@NullMarked
package dev.wabi.dispatcher.context;

import org.jspecify.annotations.NullMarked;
