/** The response as servlets see it (SRV.5). */
@NullMarked
package dev.wabi.dispatcher.response;

import org.jspecify.annotations.NullMarked;
