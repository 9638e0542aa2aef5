/** Where Wabi keeps files, and how it reads what operators write. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.config;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
