/** Translates Tomcat's context.xml into a descriptor and settings, and names what has no counterpart. */
@NullMarked
package dev.wabi.deployer.tomcat;

import org.jspecify.annotations.NullMarked;
