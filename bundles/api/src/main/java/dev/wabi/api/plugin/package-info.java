/** Service properties with which a bundle adds filters, servlets, listeners and files to a running app. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.plugin;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
