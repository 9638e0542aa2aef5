package dev.wabi.fuzz;

/** Whatever leaves a target is a finding, so a target catches what its parser may throw and checks the rest here. */
public final class Invariants {
    private Invariants() {}

    public static void check(boolean holds, String invariant) {
        if (!holds) {
            throw new AssertionError("It does not hold that " + invariant);
        }
    }
}
