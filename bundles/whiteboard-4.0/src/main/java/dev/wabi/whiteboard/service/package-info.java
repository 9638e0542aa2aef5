/** What a whiteboard service asks for with its properties. */
@NullMarked
package dev.wabi.whiteboard.service;

import org.jspecify.annotations.NullMarked;
