/** What Wabi keeps on disk about the apps that it has installed. */
@NullMarked
package dev.wabi.deployer.store;

import org.jspecify.annotations.NullMarked;
