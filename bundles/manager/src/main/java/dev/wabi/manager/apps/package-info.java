/** The changes that the manager makes to apps, whichever way they are asked for. */
@NullMarked
package dev.wabi.manager.apps;

import org.jspecify.annotations.NullMarked;
