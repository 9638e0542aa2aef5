/** Reading and writing the small languages of HTTP. Nothing here knows of apps. */
@NullMarked
package dev.wabi.dispatcher.syntax;

import org.jspecify.annotations.NullMarked;
