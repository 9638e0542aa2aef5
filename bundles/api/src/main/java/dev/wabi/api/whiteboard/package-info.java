/** Between the dispatcher and the Http Whiteboard, which fills contexts while they run. */
@Export
@Version("1.0.0")
@NullMarked
package dev.wabi.api.whiteboard;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
