package dev.wabi.deployer.pluggability;

import static dev.wabi.deployer.descriptor.ParsedDescriptor.OTHERS;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Orders the jars of an app by their fragments (8.2.2). Where that leaves a choice, they stay as they are given. */
final class FragmentOrder {
    /**
     * What a jar says about its place.
     *
     * @param name empty if it has none
     * @param before the names of those that it precedes, with {@code OTHERS}
     */
    record Jar(String source, String name, List<String> before, List<String> after) {
        boolean hasOrdering() {
            return !before.isEmpty() || !after.isEmpty();
        }
    }

    /** No order does what the fragments ask. */
    static final class ImpossibleException extends Exception {
        private static final long serialVersionUID = 1L;

        ImpossibleException(String reason) {
            super(reason);
        }
    }

    private final List<Jar> jars;
    private final List<BitSet> predecessors = new ArrayList<>();
    private final List<BitSet> successors = new ArrayList<>();

    private FragmentOrder(List<Jar> jars) {
        this.jars = jars;
        for (int i = 0; i < jars.size(); i++) {
            predecessors.add(new BitSet());
            successors.add(new BitSet());
        }
    }

    /** Leaves out the jars that the names do not admit. Of a name that is given twice, the first counts. */
    static List<Jar> absolute(List<Jar> jars, List<String> names) {
        List<Jar> ordered = new ArrayList<>();
        for (String name : new LinkedHashSet<>(names)) {
            jars.stream()
                    .filter(jar -> name.equals(OTHERS)
                            ? jar.name().isEmpty() || !names.contains(jar.name())
                            : !name.isEmpty() && name.equals(jar.name()))
                    .forEach(ordered::add);
        }
        return ordered;
    }

    static List<Jar> relative(List<Jar> jars) throws ImpossibleException {
        FragmentOrder order = new FragmentOrder(jars);
        order.linkByName();
        return order.sort();
    }

    private void linkByName() throws ImpossibleException {
        Map<String, Integer> byName = new HashMap<>();
        for (int i = 0; i < jars.size(); i++) {
            Jar jar = jars.get(i);
            Integer namesake = jar.name().isEmpty() ? null : byName.putIfAbsent(jar.name(), i);
            if (namesake != null) {
                throw new ImpossibleException("the fragments of %s and %s are both named '%s'"
                        .formatted(jars.get(namesake).source(), jar.source(), jar.name()));
            }
        }
        for (int i = 0; i < jars.size(); i++) {
            for (String name : jars.get(i).before()) {
                link(i, byName.getOrDefault(name, -1));
            }
            for (String name : jars.get(i).after()) {
                link(byName.getOrDefault(name, -1), i);
            }
        }
    }

    /** A name that no fragment has asks for nothing. */
    private void link(int earlier, int later) {
        if (earlier >= 0 && later >= 0) {
            successors.get(earlier).set(later);
            predecessors.get(later).set(earlier);
        }
    }

    /** A jar that must precede one of the first is one of the first itself, and likewise with the last. */
    private List<Jar> sort() throws ImpossibleException {
        BitSet first = closure(i -> jars.get(i).before(), predecessors);
        BitSet last = closure(i -> jars.get(i).after(), successors);
        for (int i = 0; i < jars.size(); i++) {
            if (jars.get(i).before().contains(OTHERS) && jars.get(i).after().contains(OTHERS)) {
                throw new ImpossibleException(
                        "the fragment of " + jars.get(i).source() + " wants to be both before and after the others");
            }
        }
        BitSet placed = new BitSet();
        List<Jar> ordered = new ArrayList<>();
        while (ordered.size() < jars.size()) {
            int next = -1;
            for (int i = placed.nextClearBit(0); i < jars.size(); i = placed.nextClearBit(i + 1)) {
                boolean isFree = predecessors.get(i).stream().allMatch(placed::get);
                if (isFree && (next < 0 || group(i, first, last) < group(next, first, last))) {
                    next = i;
                }
            }
            if (next < 0) {
                throw new ImpossibleException("the fragments of " + circle(placed) + " ask for a circular order");
            }
            placed.set(next);
            ordered.add(jars.get(next));
        }
        return ordered;
    }

    private static int group(int jar, BitSet first, BitSet last) {
        return (last.get(jar) ? 1 : 0) - (first.get(jar) ? 1 : 0);
    }

    /** The jars whose list names the others, and all that can be reached from them. */
    private BitSet closure(IntFunction<List<String>> list, List<BitSet> links) {
        BitSet found = new BitSet();
        Deque<Integer> pending = new ArrayDeque<>();
        IntStream.range(0, jars.size())
                .filter(i -> list.apply(i).contains(OTHERS))
                .forEach(pending::add);
        while (!pending.isEmpty()) {
            int jar = pending.remove();
            if (!found.get(jar)) {
                found.set(jar);
                links.get(jar).stream().forEach(pending::add);
            }
        }
        return found;
    }

    /** Each jar that is not placed waits for another, so the way back from any of them ends in a circle. */
    private String circle(BitSet placed) {
        List<Integer> way = new ArrayList<>();
        int jar = placed.nextClearBit(0);
        while (!way.contains(jar)) {
            way.add(jar);
            jar = predecessors.get(jar).stream()
                    .filter(other -> !placed.get(other))
                    .findFirst()
                    .orElseThrow();
        }
        return way.subList(way.indexOf(jar), way.size()).stream()
                .sorted()
                .map(i -> jars.get(i).source())
                .collect(Collectors.joining(" and "));
    }
}
