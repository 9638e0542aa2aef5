/** The connector's settings. */
@NullMarked
package dev.wabi.connector.config;

import org.jspecify.annotations.NullMarked;
