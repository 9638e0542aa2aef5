package dev.wabi.api.event;

/** What happened to an attribute. */
public enum AttributeChange {
    ADDED,
    REPLACED,
    REMOVED
}
