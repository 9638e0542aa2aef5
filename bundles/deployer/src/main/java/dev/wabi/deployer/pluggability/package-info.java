/** Merges annotations and web fragments into web.xml, by chapter 8 of Servlet 4.0. */
@NullMarked
package dev.wabi.deployer.pluggability;

import org.jspecify.annotations.NullMarked;
