/** Which session a request has (SRV.7). The sessions themselves are another bundle's. */
@NullMarked
package dev.wabi.dispatcher.session;

import org.jspecify.annotations.NullMarked;
