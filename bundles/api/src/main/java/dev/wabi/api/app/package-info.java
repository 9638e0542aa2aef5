/** Between the dispatcher, which runs apps, and those who deploy them. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.app;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
