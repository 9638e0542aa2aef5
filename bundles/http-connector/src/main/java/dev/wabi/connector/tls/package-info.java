/** Certificates and keys, read from files and read again when they change. */
@NullMarked
package dev.wabi.connector.tls;

import org.jspecify.annotations.NullMarked;
