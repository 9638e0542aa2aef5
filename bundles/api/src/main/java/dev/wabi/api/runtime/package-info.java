/** Looking at apps and deploying them, for consoles, monitors and platforms. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.runtime;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
