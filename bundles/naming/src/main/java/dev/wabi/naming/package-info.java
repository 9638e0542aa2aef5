/** Gives each app its {@code java:comp/env}. */
@NullMarked
package dev.wabi.naming;

import org.jspecify.annotations.NullMarked;
