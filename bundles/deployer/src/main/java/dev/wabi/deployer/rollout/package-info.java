/** Brings a version of an app in and the one before out. Start reading at {@link dev.wabi.deployer.rollout.Rollout}. */
@NullMarked
package dev.wabi.deployer.rollout;

import org.jspecify.annotations.NullMarked;
