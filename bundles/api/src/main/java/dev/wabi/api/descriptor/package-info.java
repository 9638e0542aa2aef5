/** A web.xml as immutable records. Text is trimmed, order is kept, and {@code line} is 0 where there is no file. */
@Export
@Version("1.1.0")
@NullMarked
package dev.wabi.api.descriptor;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
