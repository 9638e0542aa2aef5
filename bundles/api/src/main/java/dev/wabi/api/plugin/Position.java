package dev.wabi.api.plugin;

/** Where a contributed filter stands relative to the app's own. */
public enum Position {
    BEFORE,
    AFTER
}
