/** The state machine of a context path, as plain values and one function. It knows no threads, bundles or files. */
@NullMarked
package dev.wabi.deployer.state;

import org.jspecify.annotations.NullMarked;
