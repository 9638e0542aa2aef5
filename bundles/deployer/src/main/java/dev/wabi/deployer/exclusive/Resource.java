package dev.wabi.deployer.exclusive;

import java.util.regex.Pattern;

/** Something that the process can have only once. Equal values are the same thing, and keep no class loader alive. */
interface Resource {
    /** A hash code, a UUID, a time stamp or a random number. */
    Pattern GENERATED = Pattern.compile("\\d{8}|(?<![0-9a-z])(?=[a-f]*\\d)[0-9a-f]{6,}(?![0-9a-z])");

    /** As it follows "holds" in a sentence. */
    String describe();

    boolean mayBelongTo(AppCode code);

    /** Whether the next version would ask for the very same. */
    boolean isFixedFor(AppCode code);

    /** Frees it, where that cannot harm anyone else. It may run code of the app. */
    default void free() {}
}
