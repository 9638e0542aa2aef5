/** Which rule holds for a path and a method (SRV.12.8). */
@NullMarked
package dev.wabi.security.constraint;

import org.jspecify.annotations.NullMarked;
