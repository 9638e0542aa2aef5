/** Reads what the classes and jars of an app declare and call, without loading any of them. */
@NullMarked
package dev.wabi.deployer.scan;

import org.jspecify.annotations.NullMarked;
