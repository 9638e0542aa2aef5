package dev.wabi.api.descriptor;

import org.jspecify.annotations.Nullable;

/** An {@code <error-page>} for a status or an exception. With neither, it is the page for all other errors. */
public record ErrorPage(@Nullable Integer status, @Nullable String exceptionType, String location, int line) {}
