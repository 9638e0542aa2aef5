/** Filters that an app may declare under the class names of Tomcat's own. */
@NullMarked
package dev.wabi.dispatcher.filters;

import org.jspecify.annotations.NullMarked;
