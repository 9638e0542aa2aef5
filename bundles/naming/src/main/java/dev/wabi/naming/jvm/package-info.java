/** The hook into the JVM's JNDI, which can be set only once and so outlives this bundle. */
@NullMarked
package dev.wabi.naming.jvm;

import org.jspecify.annotations.NullMarked;
