/** Finds what a version holds that a second one could not have, and so whether it must stop before the next starts. */
@NullMarked
package dev.wabi.deployer.exclusive;

import org.jspecify.annotations.NullMarked;
