package dev.wabi.deployer.state;

/** One activation of a web bundle, which wants the bundle's context path. Its answers never change. */
public interface Contender {
    long NO_PREDECESSOR = -1;

    long bundleId();

    /** Whether the bundle had served when it was activated, in this run of Wabi or an earlier one. */
    boolean servedBefore();

    /** The id of the bundle from which a swap lets it take the path. */
    long predecessor();
}
