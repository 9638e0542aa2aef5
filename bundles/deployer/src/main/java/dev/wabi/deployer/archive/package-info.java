/** Reading WARs, turning them into bundles, and unpacking them. */
@NullMarked
package dev.wabi.deployer.archive;

import org.jspecify.annotations.NullMarked;
