/** Forward, include and error dispatch (SRV.8). */
@NullMarked
package dev.wabi.dispatcher.dispatch;

import org.jspecify.annotations.NullMarked;
