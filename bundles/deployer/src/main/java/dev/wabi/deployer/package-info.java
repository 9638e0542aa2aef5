/** The deployer's components, which put its parts together. */
@NullMarked
package dev.wabi.deployer;

import org.jspecify.annotations.NullMarked;
