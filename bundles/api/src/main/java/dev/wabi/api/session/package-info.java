/** Between the dispatcher, which carries session ids, and the bundle that keeps sessions. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.session;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
