package dev.wabi.deployer.descriptor;

import org.jspecify.annotations.Nullable;

/**
 * A parsed descriptor.
 *
 * @param text decoded, with the lines of the file
 * @param publicId that of its DOCTYPE
 * @param namespace that of its root, or empty
 */
public record XmlDocument(String text, @Nullable String publicId, String namespace, XmlElement root) {}
