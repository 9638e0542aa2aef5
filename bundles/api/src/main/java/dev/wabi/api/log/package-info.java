/** Log files. */
@Export
@Version("1.0.0")
@NullMarked
package dev.wabi.api.log;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
