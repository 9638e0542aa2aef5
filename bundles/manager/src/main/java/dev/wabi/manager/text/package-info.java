/** Tomcat's text protocol, at /manager/text/. */
@NullMarked
package dev.wabi.manager.text;

import org.jspecify.annotations.NullMarked;
