/** The listener bus: ordered delivery inside an app, and observers across apps. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.event;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
