/** Starting, running and stopping one version of an app. */
@NullMarked
package dev.wabi.dispatcher.app;

import org.jspecify.annotations.NullMarked;
