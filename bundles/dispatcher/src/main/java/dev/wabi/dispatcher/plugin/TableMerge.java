package dev.wabi.dispatcher.plugin;

import dev.wabi.api.plugin.Position;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.context.ManagedFilter;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.FilterRule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An app's own table with its contributions worked in, and the contributions that found no place. */
record TableMerge(RoutingTable table, Map<Contribution, String> displaced) {
    /** The highest service ranking first, and among equals the oldest service. */
    private static final Comparator<Contribution> BY_RANK =
            Comparator.comparing(Contribution::rank, Comparator.nullsLast((one, other) -> other.compareTo(one)));

    static TableMerge of(RoutingTable own, Collection<Contribution> contributions, List<String> required) {
        List<ManagedServlet> servlets = new ArrayList<>(own.servlets());
        Map<String, ManagedServlet> byPattern = new LinkedHashMap<>(own.byPattern());
        Map<Contribution, String> displaced = new LinkedHashMap<>();
        List<Contribution> placed = new ArrayList<>();
        for (Contribution contribution : contributions.stream().sorted(BY_RANK).toList()) {
            ManagedServlet servlet = contribution.servlet();
            String conflict = servlet == null || contribution.rank() == null
                    ? null
                    : conflict(contribution.part(), servlets, byPattern);
            if (conflict != null) {
                displaced.put(contribution, conflict);
                continue;
            }
            placed.add(contribution);
            if (servlet != null) {
                servlets.add(servlet);
                contribution.part().mappings().forEach(pattern -> byPattern.put(pattern, servlet));
            }
        }
        List<FilterRule<ManagedFilter>> rules = Stream.of(
                        rulesAt(Position.BEFORE, placed),
                        own.filters().rules().stream(),
                        rulesAt(Position.AFTER, placed))
                .flatMap(Function.identity())
                .toList();
        List<String> missing = required.stream()
                .filter(name ->
                        placed.stream().noneMatch(each -> each.part().name().equals(name)))
                .toList();
        return new TableMerge(
                new RoutingTable(servlets, byPattern, rules, own.welcomeFiles(), missing, own.whiteboard()), displaced);
    }

    private static Stream<FilterRule<ManagedFilter>> rulesAt(Position position, List<Contribution> placed) {
        return placed.stream().filter(each -> each.position() == position).flatMap(each -> each.filterRules().stream());
    }

    private static @Nullable String conflict(
            AppPart wanted, List<ManagedServlet> servlets, Map<String, ManagedServlet> byPattern) {
        for (String pattern : wanted.mappings()) {
            ManagedServlet holder = byPattern.get(pattern);
            if (holder != null) {
                return "the pattern " + pattern + " belongs to servlet " + holder.name() + " from " + holder.origin();
            }
        }
        return servlets.stream()
                .filter(other -> other.name().equals(wanted.name()))
                .findFirst()
                .map(other -> "the name " + other.name() + " belongs to a servlet from " + other.origin())
                .orElse(null);
    }
}
