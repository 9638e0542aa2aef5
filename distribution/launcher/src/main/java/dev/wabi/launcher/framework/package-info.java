/** Felix, and the bundles of an installation in it. */
@NullMarked
package dev.wabi.launcher.framework;

import org.jspecify.annotations.NullMarked;
