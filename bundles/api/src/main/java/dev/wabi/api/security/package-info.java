/** Where the users of apps come from, and which addresses an app admits. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.security;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
