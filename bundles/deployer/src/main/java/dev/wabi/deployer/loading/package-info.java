/** From a bundle to what the engine runs: files, descriptor and class loader; and the clean-up after it. */
@NullMarked
package dev.wabi.deployer.loading;

import org.jspecify.annotations.NullMarked;
