/** Judges whether an app can be served on a level of the Servlet API, for a deploy and a check alike. */
@NullMarked
package dev.wabi.deployer.compatibility;

import org.jspecify.annotations.NullMarked;
