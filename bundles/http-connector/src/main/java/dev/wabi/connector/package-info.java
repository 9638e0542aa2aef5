/** The connector as a component: its ports, its start and its drain. */
@NullMarked
package dev.wabi.connector;

import org.jspecify.annotations.NullMarked;
