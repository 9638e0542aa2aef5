/** Threads that must outlast an Error, and how to tell that one has not. */
@Export
@Version("1.0.0")
@NullMarked
package dev.wabi.api.background;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
