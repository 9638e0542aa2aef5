/** HTTP/2 (RFC 9113). */
@NullMarked
package dev.wabi.connector.http2;

import org.jspecify.annotations.NullMarked;
