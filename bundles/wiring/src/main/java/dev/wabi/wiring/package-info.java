/**
 * Keeps other bundles on Wabi's Servlet API. Wabi's own name it in their manifests. This bundle uses neither that API nor
 * Declarative Services, so it is in place before the others resolve, and stays while they are refreshed.
 */
@NullMarked
package dev.wabi.wiring;

import org.jspecify.annotations.NullMarked;
