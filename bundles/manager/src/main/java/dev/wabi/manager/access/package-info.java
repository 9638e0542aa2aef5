/** What the page and the text protocol share: who may ask, and how a refusal looks. */
@NullMarked
package dev.wabi.manager.access;

import org.jspecify.annotations.NullMarked;
