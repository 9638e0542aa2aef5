/** Says before a deploy what is wrong with a WAR, without running any of it. */
@NullMarked
package dev.wabi.deployer.check;

import org.jspecify.annotations.NullMarked;
