/** The state that Jasper shares between all apps. */
@NullMarked
package dev.wabi.jsp.engine;

import org.jspecify.annotations.NullMarked;
