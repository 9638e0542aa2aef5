package dev.wabi.deployer.support;

import dev.wabi.api.app.AppStartException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;

/** Something could not be deployed. The message is for the operator. */
public final class Failure extends Exception {
    private static final long serialVersionUID = 1L;

    /** What could make another try succeed. */
    public enum Kind {
        /** Another version, or other settings. */
        BROKEN,
        /** The arrival of another bundle. */
        LACKING,
        /** Free space on the disk. */
        NO_SPACE,
        /** Another version: this one has ended the process. */
        SET_ASIDE,
        /** Nothing but time: the container stopped in the middle. */
        POSTPONED;

        /** Whether the same version is tried again by itself. */
        public boolean mayPass() {
            return this == LACKING || this == NO_SPACE;
        }
    }

    /** Work that may fail. */
    public interface Step {
        void run() throws Failure;
    }

    /** Work that gives a result, or fails. */
    public interface Job<T> {
        T run() throws Failure;
    }

    private final Kind kind;
    private boolean posted;

    public Failure(String message) {
        this(Kind.BROKEN, message, null);
    }

    public Failure(String message, Throwable cause) {
        this(Kind.BROKEN, message, cause);
    }

    public Failure(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    public static Failure postponed() {
        return new Failure(Kind.POSTPONED, "The container is starting or stopping; try again", null);
    }

    public static Failure stoppedWhileStarting() {
        return new Failure("It was stopped while it started");
    }

    /** Runs a step, and returns whatever it threw as a failure; null if it succeeded. */
    public static @Nullable Failure from(Step step) {
        try {
            step.run();
            return null;
        } catch (Failure failure) {
            return failure;
        } catch (RuntimeException | Error e) {
            return new Failure(e.toString(), e);
        }
    }

    /** The JDK's file exceptions give only a path as their message, so their type is named too. */
    public static Failure of(String subject, IOException e) {
        boolean plain = e.getMessage() != null && !(e instanceof FileSystemException);
        Kind kind = Disk.isFull(e) ? Kind.NO_SPACE : Kind.BROKEN;
        return new Failure(kind, subject + ": " + (plain ? e.getMessage() : e), e);
    }

    /** Waits for a result, and throws what its job threw. */
    public static <T> T await(Future<T> future) throws Failure {
        try {
            return future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure(Kind.POSTPONED, "The wait was interrupted; web:list shows the outcome", e);
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw cause instanceof Failure failure ? failure : new Failure(cause.toString(), cause);
        }
    }

    /** What the app threw, or an exception that nobody expected; null where the message says all. */
    public @Nullable Throwable stackWorthLogging() {
        Throwable cause = getCause();
        if (cause instanceof AppStartException || cause instanceof BundleException) {
            return cause.getCause();
        }
        return cause instanceof RuntimeException || cause instanceof Error ? cause : null;
    }

    /** A copy to keep once its event has been posted. It lacks the cause, which would keep the app's classes. */
    public Failure asPosted() {
        Failure copy = new Failure(kind, reason(), null);
        copy.posted = true;
        return copy;
    }

    public boolean isPosted() {
        return posted;
    }

    public Kind kind() {
        return kind;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
