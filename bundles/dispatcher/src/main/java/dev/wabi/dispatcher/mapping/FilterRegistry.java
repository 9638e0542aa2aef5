package dev.wabi.dispatcher.mapping;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.UrlPattern;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One app's filters, by dispatcher type, URL pattern and servlet name (SRV.6.2.4 and 6.2.5). */
public final class FilterRegistry<F> {
    private static final String EVERY_SERVLET = "*";

    private final List<FilterRule<F>> rules;
    private final Map<DispatcherType, Selectors> byType = new EnumMap<>(DispatcherType.class);

    /** @param rules in the order in which their filters run */
    public FilterRegistry(List<FilterRule<F>> rules) {
        this.rules = List.copyOf(rules);
        for (int position = 0; position < rules.size(); position++) {
            FilterRule<F> rule = rules.get(position);
            for (DispatcherType type : rule.dispatchers()) {
                byType.computeIfAbsent(type, absent -> new Selectors())
                        .positionsFor(rule)
                        .set(position);
            }
        }
    }

    public List<FilterRule<F>> rules() {
        return rules;
    }

    /**
     * The chain of one dispatch. A filter that several rules select runs once, at its first place.
     *
     * @param path null for a dispatch by name, to which no URL pattern applies
     */
    public List<FilterRule<F>> chain(DispatcherType type, @Nullable String path, String servletName) {
        Selectors selectors = byType.get(type);
        if (selectors == null) {
            return List.of();
        }
        BitSet selected = selectors.select(path, servletName);
        List<FilterRule<F>> chain = new ArrayList<>(selected.cardinality());
        for (int position = selected.nextSetBit(0); position >= 0; position = selected.nextSetBit(position + 1)) {
            FilterRule<F> rule = rules.get(position);
            if (!contains(chain, rule.filter())) {
                chain.add(rule);
            }
        }
        return chain;
    }

    private boolean contains(List<FilterRule<F>> chain, F filter) {
        for (FilterRule<F> rule : chain) {
            if (rule.filter().equals(filter)) {
                return true;
            }
        }
        return false;
    }

    /** For one dispatcher type, the positions of the rules that each pattern and name stands for. */
    private static final class Selectors {
        private static final BitSet NONE = new BitSet();

        private final PatternIndex<BitSet> byUrl = new PatternIndex<>();
        private final Map<String, BitSet> byName = new HashMap<>();
        private final Map<Pattern, BitSet> byRegex = new HashMap<>();

        BitSet positionsFor(FilterRule<?> rule) {
            return switch (rule.kind()) {
                case URL_PATTERN -> byUrl.computeIfAbsent(UrlPattern.parse(rule.selector()), BitSet::new);
                case SERVLET_NAME -> byName.computeIfAbsent(rule.selector(), absent -> new BitSet());
                // The dot matches line ends too, or an escaped one in a path would get round a filter.
                case REGEX ->
                    byRegex.computeIfAbsent(Pattern.compile(rule.selector(), Pattern.DOTALL), absent -> new BitSet());
            };
        }

        BitSet select(@Nullable String path, String servletName) {
            BitSet selected = new BitSet();
            if (path != null) {
                byUrl.find(path, positions -> {
                    selected.or(positions);
                    return false;
                });
                for (Map.Entry<Pattern, BitSet> regex : byRegex.entrySet()) {
                    if (regex.getKey().matcher(path).matches()) {
                        selected.or(regex.getValue());
                    }
                }
            }
            selected.or(byName.getOrDefault(servletName, NONE));
            selected.or(byName.getOrDefault(EVERY_SERVLET, NONE));
            return selected;
        }
    }
}
