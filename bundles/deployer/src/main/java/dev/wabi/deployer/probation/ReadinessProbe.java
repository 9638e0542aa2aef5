package dev.wabi.deployer.probation;

import dev.wabi.api.app.RunningApp;
import dev.wabi.deployer.support.Failure;

/** Asks a started version for the path that its app has named, until it answers well. */
public final class ReadinessProbe {
    private static final long PAUSE_MILLIS = 200;

    private ReadinessProbe() {}

    /** Runs the app's code on the calling thread. An interrupt ends the tries. */
    public static void pass(RunningApp app, ProbationSettings settings) throws Failure {
        String path = settings.probePath();
        if (path == null) {
            return;
        }
        long deadline = System.nanoTime() + settings.probeLimit().toNanos();
        try {
            for (int status = app.probe(path); status / 100 != 2; status = app.probe(path)) {
                if (deadline - System.nanoTime() <= 0) {
                    throw new Failure("It answered GET " + path + " with " + status + " (probePath)");
                }
                Thread.sleep(PAUSE_MILLIS);
            }
        } catch (IllegalArgumentException malformed) {
            throw new Failure("The app's setting probePath is no path: " + malformed.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Failure.stoppedWhileStarting();
        }
    }
}
