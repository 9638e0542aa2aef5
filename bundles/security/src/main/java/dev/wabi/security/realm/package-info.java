/** The file realm with its console commands, and the JAAS realm. */
@NullMarked
package dev.wabi.security.realm;

import org.jspecify.annotations.NullMarked;
