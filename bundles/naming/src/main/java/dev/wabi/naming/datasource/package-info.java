/** Pooled data sources, one for each file in etc/datasources. */
@NullMarked
package dev.wabi.naming.datasource;

import org.jspecify.annotations.NullMarked;
