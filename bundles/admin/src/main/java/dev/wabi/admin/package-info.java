/** Health and metrics, on a port of their own. */
@NullMarked
package dev.wabi.admin;

import org.jspecify.annotations.NullMarked;
