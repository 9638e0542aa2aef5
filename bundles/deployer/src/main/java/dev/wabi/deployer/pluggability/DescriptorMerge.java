package dev.wabi.deployer.pluggability;

import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.XmlElement;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Merges descriptors into a main one, which wins over them (8.2.3). Each element keeps its location. */
final class DescriptorMerge {
    private static final Set<String> DESCRIPTIVE = Set.of("description", "display-name", "icon");
    private static final String INJECTION_TARGET = "injection-target";

    private record Key(String kind, String name) {}

    /** The elements of one key: those of the main descriptor, and those of each other that has any. */
    private record Rivals(List<XmlElement> main, List<List<XmlElement>> others) {
        List<XmlElement> winners() {
            return main.isEmpty() ? others.get(0) : main;
        }

        Stream<XmlElement> all() {
            return Stream.concat(main.stream(), others.stream().flatMap(List::stream));
        }
    }

    private final Consumer<Finding> findings;

    DescriptorMerge(Consumer<Finding> findings) {
        this.findings = findings;
    }

    /** The children of the result are in the order of the descriptors, the main one first. */
    XmlElement merge(XmlElement main, List<XmlElement> others) {
        return main.withChildren(children(main.children(), others));
    }

    private List<XmlElement> children(List<XmlElement> main, List<XmlElement> others) {
        Map<Key, Rivals> rivals = new LinkedHashMap<>();
        byKey(main).forEach((key, elements) -> rivals.put(key, new Rivals(elements, new ArrayList<>())));
        for (XmlElement other : others) {
            byKey(other.children())
                    .forEach((key, elements) -> rivals.computeIfAbsent(
                                    key, absent -> new Rivals(List.of(), new ArrayList<>()))
                            .others()
                            .add(elements));
        }
        IdentityHashMap<XmlElement, XmlElement> kept = new IdentityHashMap<>();
        rivals.forEach((key, elements) -> resolve(key, elements, kept));
        return Stream.concat(main.stream(), others.stream().flatMap(other -> other.children().stream()))
                .filter(kept::containsKey)
                .map(kept::get)
                .toList();
    }

    private static Map<Key, List<XmlElement>> byKey(List<XmlElement> elements) {
        return elements.stream()
                .collect(Collectors.groupingBy(
                        element -> new Key(MergeRule.kindOf(element), MergeRule.keyOf(element)),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    /** @param kept gets each element that counts, with what it has become */
    private void resolve(Key key, Rivals rivals, IdentityHashMap<XmlElement, XmlElement> kept) {
        MergeRule rule = MergeRule.of(key.kind());
        Stream<XmlElement> counting = switch (rule) {
            case ADD -> rivals.all();
            case OVERRIDE -> rivals.main().isEmpty() ? rivals.all() : rivals.main().stream();
            case LOCAL -> rivals.main().stream();
            case AGREE, FIRST, COMBINE, REFERENCE -> rivals.winners().stream();
        };
        counting.forEach(element -> kept.put(element, element));
        if (rivals.others().isEmpty()) {
            return;
        }
        if (rivals.main().isEmpty() && (rule == MergeRule.AGREE || rule == MergeRule.REFERENCE)) {
            requireAgreement(key, rivals.others());
        }
        XmlElement winner = last(rivals.winners());
        if (rule == MergeRule.COMBINE) {
            List<XmlElement> own = rivals.main().isEmpty() ? List.of() : winner.children();
            List<XmlElement> others =
                    rivals.others().stream().map(DescriptorMerge::last).toList();
            kept.put(winner, winner.withChildren(children(own, others)));
        } else if (rule == MergeRule.REFERENCE) {
            Stream<XmlElement> targets = rivals.all().flatMap(reference -> reference.all(INJECTION_TARGET).stream());
            kept.put(
                    winner,
                    winner.withChildren(Stream.concat(winner.children().stream(), targets)
                            .distinct()
                            .toList()));
        }
    }

    private void requireAgreement(Key key, List<List<XmlElement>> fragments) {
        List<XmlElement> first = fragments.get(0);
        for (List<XmlElement> other : fragments) {
            if (!meaning(other).equals(meaning(first))) {
                findings.accept(new Finding(
                        true,
                        other.get(0).location(),
                        "<%s>%s conflicts with that of %s. Settle it in web.xml, or leave out one of the fragments with <absolute-ordering>"
                                .formatted(
                                        other.get(0).name(),
                                        key.name().isEmpty() ? "" : " '" + key.name() + "'",
                                        first.get(0).location())));
            }
        }
    }

    /** What elements say, whatever their order and their descriptions. */
    private static Set<Object> meaning(List<XmlElement> elements) {
        return elements.stream()
                .filter(element ->
                        !DESCRIPTIVE.contains(element.name()) && !element.name().equals(INJECTION_TARGET))
                .map(element -> List.of(element.name(), element.text(), meaning(element.children())))
                .collect(Collectors.toSet());
    }

    private static XmlElement last(List<XmlElement> elements) {
        return elements.get(elements.size() - 1);
    }
}
