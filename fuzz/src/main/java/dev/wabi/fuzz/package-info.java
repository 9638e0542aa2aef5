/** What the fuzz targets share. Each target lies in the package of its parser. */
@NullMarked
package dev.wabi.fuzz;

import org.jspecify.annotations.NullMarked;
