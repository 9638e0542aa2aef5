/** Makes the objects that an app defines for its own {@code java:comp/env}. */
@NullMarked
package dev.wabi.naming.resource;

import org.jspecify.annotations.NullMarked;
