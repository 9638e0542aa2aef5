/** The request as servlets see it (SRV.4). */
@NullMarked
package dev.wabi.dispatcher.request;

import org.jspecify.annotations.NullMarked;
