/** Bodies of the type multipart/form-data (Servlet 4.0, 3.2). */
@NullMarked
package dev.wabi.servlet4.multipart;

import org.jspecify.annotations.NullMarked;
