/** A JNDI name space in memory. */
@NullMarked
package dev.wabi.naming.tree;

import org.jspecify.annotations.NullMarked;
