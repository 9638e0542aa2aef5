/** Reads a web.xml into the descriptor model, offline. */
@NullMarked
package dev.wabi.deployer.descriptor;

import org.jspecify.annotations.NullMarked;
