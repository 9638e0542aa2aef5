/** What a request says and who sent it, checked in the same way for every version of HTTP. */
@NullMarked
package dev.wabi.connector.request;

import org.jspecify.annotations.NullMarked;
