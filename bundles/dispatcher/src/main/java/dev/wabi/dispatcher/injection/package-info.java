/** Resource injection and life-cycle callbacks, from Servlet 2.5 on. */
@NullMarked
package dev.wabi.dispatcher.injection;

import org.jspecify.annotations.NullMarked;
