/** What sessions have in common wherever they are kept: the HttpSession contract, ids and timed work. */
@NullMarked
package dev.wabi.sessions.core;

import org.jspecify.annotations.NullMarked;
