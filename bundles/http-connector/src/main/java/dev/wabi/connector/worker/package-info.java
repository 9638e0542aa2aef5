/** The threads on which handlers run. */
@NullMarked
package dev.wabi.connector.worker;

import org.jspecify.annotations.NullMarked;
