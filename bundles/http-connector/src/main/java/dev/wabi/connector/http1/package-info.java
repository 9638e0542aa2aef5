/** HTTP/1.0 and HTTP/1.1 (RFC 9112). */
@NullMarked
package dev.wabi.connector.http1;

import org.jspecify.annotations.NullMarked;
