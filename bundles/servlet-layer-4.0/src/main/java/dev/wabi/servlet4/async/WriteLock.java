package dev.wabi.servlet4.async;

import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Lets the app's threads change a response one at a time, until the container takes it from them. */
@SuppressWarnings("LockNotBeforeTry") // The try is the caller's.
final class WriteLock {
    private final ReentrantLock lock = new ReentrantLock();
    private volatile boolean shared = true;
    private volatile @Nullable Thread owner;

    /** Returns false if the response is no longer this thread's to change. */
    boolean enter() {
        if (!isAllowed()) {
            return false;
        }
        lock.lock();
        if (isAllowed()) {
            return true;
        }
        lock.unlock();
        return false;
    }

    void leave() {
        lock.unlock();
    }

    boolean isAllowed() {
        return shared || Thread.currentThread().equals(owner);
    }

    /** Shuts all other threads out, and waits for the one that is inside. */
    void reserve() {
        owner = Thread.currentThread();
        shared = false;
        lock.lock();
        lock.unlock();
    }

    void share() {
        shared = true;
        owner = null;
    }

    void revoke() {
        shared = false;
        owner = null;
    }
}
