/** The login mechanisms (SRV.12.5), and what they keep between requests. */
@NullMarked
package dev.wabi.security.login;

import org.jspecify.annotations.NullMarked;
