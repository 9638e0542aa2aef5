/** Threads, queues and file operations that the deployer's parts share. */
@NullMarked
package dev.wabi.deployer.support;

import org.jspecify.annotations.NullMarked;
