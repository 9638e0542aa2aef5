package dev.wabi.sessions.core;

import dev.wabi.api.session.EndedSessions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One search for the sessions to end, by one of their notes, and its outcome so far. */
public final class SessionSearch {
    private final String note;
    private final Predicate<byte[]> test;
    private final Set<String> problems = new LinkedHashSet<>();
    private int ended;

    public SessionSearch(String note, Predicate<byte[]> test) {
        this.note = note;
        this.test = test;
    }

    public String note() {
        return note;
    }

    public boolean matches(byte @Nullable [] value) {
        return value != null && test.test(value);
    }

    public void countEnded(int sessions) {
        ended += sessions;
    }

    public void reportProblem(String problem) {
        problems.add(problem);
    }

    public EndedSessions outcome() {
        return new EndedSessions(ended, new ArrayList<>(problems));
    }
}
