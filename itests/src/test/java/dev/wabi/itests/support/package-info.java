/** Starts the built distribution as a process, builds apps for it, and visits them. */
package dev.wabi.itests.support;
