package dev.wabi.launcher.log;

/** How a record is written. */
enum LogFormat {
    TEXT,
    JSON
}
