/** The access log. */
@NullMarked
package dev.wabi.admin.accesslog;

import org.jspecify.annotations.NullMarked;
