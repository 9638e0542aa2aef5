/** The apps that Wabi installs itself, with their versions on disk, their swaps and their rollbacks. */
@NullMarked
package dev.wabi.deployer.store;

import org.jspecify.annotations.NullMarked;
