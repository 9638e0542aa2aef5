package dev.wabi.deployer.store;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A request to deploy a file or folder.
 *
 * @param fingerprint of the content meant, if the file is to be followed
 */
record Order(Path file, String contextPath, @Nullable String fingerprint) {}
