/** Between the connector, which knows nothing of servlets, and whatever answers its requests. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.http;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
