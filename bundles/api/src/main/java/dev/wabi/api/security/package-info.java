/** Where the users of apps come from. */
@Export
@Version("1.0.0")
@NullMarked
package dev.wabi.api.security;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
