/** Tells whether a new version is fit for visitors: by a request before it gets any, and by its answers afterwards. */
@NullMarked
package dev.wabi.deployer.probation;

import org.jspecify.annotations.NullMarked;
