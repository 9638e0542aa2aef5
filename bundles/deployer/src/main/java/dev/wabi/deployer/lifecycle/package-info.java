/** The extender of OSGi Compendium 128, with one serial state machine for each context path. */
@NullMarked
package dev.wabi.deployer.lifecycle;

import org.jspecify.annotations.NullMarked;
