package dev.wabi.dispatcher.response;

import org.jspecify.annotations.Nullable;

/** What an app passed to sendError. The container answers it when the app has returned. */
public record SentError(int status, @Nullable String message) {}
