package dev.wabi.deployer.state;

/** Where a contender stands. A path has at most one claim for each bundle. */
public record Claim(Contender contender, Standing standing) {
    public enum Standing {
        /** It starts, serves, or is to start when it can. */
        READY,
        /** It is the new version of a swap, and has not been switched to. */
        REPLACING,
        /** It found the path taken, and is tried again when that is free. */
        COLLIDED,
        FAILED,
        /** Its bundle was stopped for an update, a refresh or a shutdown, and is expected back. */
        SUSPENDED
    }
}
