/** The JSON that the page's scripts read and send, at /manager/api/. */
@NullMarked
package dev.wabi.manager.page;

import org.jspecify.annotations.NullMarked;
