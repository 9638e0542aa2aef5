/** The folders of an installation and of a base. */
@NullMarked
package dev.wabi.launcher.files;

import org.jspecify.annotations.NullMarked;
