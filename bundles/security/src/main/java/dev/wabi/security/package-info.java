/** Attaches constraints, login and run-as to apps (SRV.12). */
@NullMarked
package dev.wabi.security;

import org.jspecify.annotations.NullMarked;
