/** A step of the build. It is not shipped. */
@NullMarked
package dev.wabi.packager;

import org.jspecify.annotations.NullMarked;
