/** Holds the requests that would miss a bundle's plugins, aliases, services or classes while it is updated. */
@NullMarked
package dev.wabi.deployer.update;

import org.jspecify.annotations.NullMarked;
