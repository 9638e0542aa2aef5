package dev.wabi.api.runtime;

/** A deploy, undeploy or rollback did not happen. The message says why, for the operator. */
public final class DeployException extends Exception {
    private static final long serialVersionUID = 1L;

    public DeployException(String message) {
        super(message);
    }

    public DeployException(String message, Throwable cause) {
        super(message, cause);
    }
}
