/** Checks an app's settings, and merges the operator's with those that the app brings. */
@NullMarked
package dev.wabi.deployer.settings;

import org.jspecify.annotations.NullMarked;
