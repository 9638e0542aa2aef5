package dev.wabi.deployer.probation;

/**
 * The latest answers to one kind of request.
 *
 * @param failed a bit for each, the latest lowest; set where it was 500
 */
record Outcomes(long failed, int count) {
    static final Outcomes NONE = new Outcomes(0, 0);

    private static final int RECENT = 3;

    Outcomes then(boolean failure) {
        return new Outcomes(failed << 1 | (failure ? 1 : 0), Math.min(count + 1, Long.SIZE));
    }

    int failures() {
        return Long.bitCount(failed);
    }

    /** False also for what used to work and has been failing of late. */
    boolean worksLately() {
        int recent = Math.min(count, RECENT);
        return Long.bitCount(failed & ((1L << recent) - 1)) < recent;
    }
}
