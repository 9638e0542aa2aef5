/** A plugin that joins the running example. */
@NullMarked
package dev.wabi.example.plugin;

import org.jspecify.annotations.NullMarked;
