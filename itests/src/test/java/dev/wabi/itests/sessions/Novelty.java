package dev.wabi.itests.sessions;

import java.io.Serializable;

/** A class that only some versions of the app have. */
public record Novelty() implements Serializable {}
