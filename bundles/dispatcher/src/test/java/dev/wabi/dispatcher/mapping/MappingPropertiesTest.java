package dev.wabi.dispatcher.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.FilterMapping;
import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.dispatcher.syntax.Samples;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the indexed look-ups against the specification's rules, applied one pattern at a time. */
class MappingPropertiesTest {
    private final Samples samples = new Samples(8);

    @Test
    void theServletIsThatOfTheBestMatchingPattern() {
        for (int run = 0; run < Samples.RUNS; run++) {
            Map<String, String> mappings = new HashMap<>(Map.of("/", "/"));
            Stream.generate(this::pattern).limit(6).forEach(pattern -> mappings.put(pattern, pattern));
            String path = path();
            UrlPattern best = mappings.keySet().stream()
                    .map(UrlPattern::parse)
                    .filter(pattern -> pattern.matches(path))
                    .min(Comparator.comparing(UrlPattern::kind)
                            .thenComparing(pattern -> -pattern.stem().length()))
                    .orElseThrow();

            Match<String> match = new ServletMappings<>(mappings).match(path);

            assertThat(match.servlet()).as("%s in %s", path, mappings.keySet()).isEqualTo(best.text());
            assertThat(match.servletPath() + Objects.toString(match.pathInfo(), ""))
                    .isEqualTo(path);
        }
    }

    @Test
    void theChainIsEveryMatchingFilterOnceByUrlThenByName() {
        for (int run = 0; run < Samples.RUNS; run++) {
            List<FilterMapping> mappings =
                    Stream.generate(this::filterMapping).limit(8).toList();
            String path = path();
            DispatcherType type = type();
            List<FilterMapping> ofType = mappings.stream()
                    .filter(each -> each.dispatchers().contains(type))
                    .toList();
            Stream<FilterMapping> byUrl = ofType.stream()
                    .filter(each -> each.urlPatterns().stream()
                            .anyMatch(pattern -> UrlPattern.parse(pattern).matches(path)));
            Stream<FilterMapping> byName = ofType.stream()
                    .filter(each -> each.servletNames().contains("s")
                            || each.servletNames().contains("*"));

            List<FilterRule<String>> chain =
                    new FilterRegistry<>(FilterRule.inChainOrder(mappings, name -> name)).chain(type, path, "s");

            assertThat(chain.stream().map(FilterRule::filter).toList())
                    .as("%s in %s", path, mappings)
                    .isEqualTo(Stream.concat(byUrl, byName)
                            .map(FilterMapping::filterName)
                            .distinct()
                            .toList());
        }
    }

    private FilterMapping filterMapping() {
        boolean byUrl = samples.below(3) > 0;
        return new FilterMapping(
                "f" + samples.below(5),
                byUrl ? List.of(pattern()) : List.of(),
                byUrl ? List.of() : List.of(samples.oneOf("s", "t", "*")),
                EnumSet.of(type(), type()),
                0);
    }

    private DispatcherType type() {
        return DispatcherType.values()[samples.below(4)];
    }

    private String pattern() {
        return switch (samples.below(3)) {
            case 0 -> "/a" + samples.text(2, "/a", "/ab", "/b.x");
            case 1 -> samples.text(3, "/a", "/ab", "/b.x") + "/*";
            default -> samples.oneOf("*.x", "*.y", "*.x.y");
        };
    }

    private String path() {
        return samples.oneOf("/a", "/ab", "/c.x.y") + samples.text(3, "/a", "/ab", "/b.x") + samples.oneOf("", "", "/");
    }
}
