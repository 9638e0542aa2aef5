/** Notices the parts of the server that are gone for good. */
@NullMarked
package dev.wabi.launcher.liveness;

import org.jspecify.annotations.NullMarked;
