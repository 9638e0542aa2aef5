/** The deploy folder. */
@NullMarked
package dev.wabi.deployer.folder;

import org.jspecify.annotations.NullMarked;
