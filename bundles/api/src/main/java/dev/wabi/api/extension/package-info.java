/** How JSP, security and naming attach to an app. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.extension;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
