package dev.wabi.dispatcher.syntax;

/** What becomes of {@code %2F} in a path. Spelt as operators write it. */
public enum EncodedSlash {
    reject,
    /** It stays as it is, and so does {@code %25}, so that the app can decode the path once more. */
    passthrough,
    decode
}
