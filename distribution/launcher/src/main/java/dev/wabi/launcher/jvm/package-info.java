/** What Wabi shares with its apps because they run in one JVM. */
@NullMarked
package dev.wabi.launcher.jvm;

import org.jspecify.annotations.NullMarked;
