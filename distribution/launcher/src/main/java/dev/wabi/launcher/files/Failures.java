package dev.wabi.launcher.files;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** Puts exceptions into words for the operator. */
public final class Failures {
    private Failures() {}

    /** The JDK's file exceptions have only a path as their message. */
    public static String describe(Exception failure) {
        if (failure instanceof AccessDeniedException) {
            return failure.getMessage() + ": permission denied";
        } else if (failure instanceof NoSuchFileException) {
            return failure.getMessage() + ": no such file or folder";
        } else if (failure instanceof NotDirectoryException) {
            return failure.getMessage() + " is not a folder";
        } else if (failure instanceof FileAlreadyExistsException) {
            return failure.getMessage() + " is in the way";
        }
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }
}
