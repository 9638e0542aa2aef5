/** Static files: the default servlet, conditional requests, ranges and the cache. */
@NullMarked
package dev.wabi.dispatcher.files;

import org.jspecify.annotations.NullMarked;
