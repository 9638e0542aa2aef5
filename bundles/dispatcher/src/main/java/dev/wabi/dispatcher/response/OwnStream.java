package dev.wabi.dispatcher.response;

/** Marks a response's stream whose bytes go straight to the container, past no code of the app. */
public interface OwnStream {}
