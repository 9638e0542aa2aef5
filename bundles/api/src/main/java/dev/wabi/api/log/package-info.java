/** Log files, and text that is safe to print. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.log;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
