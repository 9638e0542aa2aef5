package dev.wabi.packager;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cyclonedx.model.License;

/** The libraries of an installation, for people. */
final class ThirdPartyList {
    private static final String HEAD = """
            # Third-party libraries

            Wabi ships these libraries, whole or in part. Each licence is the one that the library's authors declare.
            `sbom.cdx.json` has the same list as a CycloneDX bill of materials.

            | Library | Licence | Where |
            |---|---|---|
            """;

    private ThirdPartyList() {}

    static String of(List<ShippedFile> files, Licences licences) throws IOException {
        Map<Artifact, List<String>> places = new TreeMap<>(Comparator.comparing(Artifact::coordinates));
        for (ShippedFile file : files) {
            boolean own = file.artifact().isWabis();
            for (Artifact library : own ? file.embedded() : List.of(file.artifact())) {
                places.computeIfAbsent(library, absent -> new ArrayList<>())
                        .add((own ? "inside `" : "`") + file.path() + "`");
            }
        }
        StringBuilder text = new StringBuilder(HEAD);
        for (Map.Entry<Artifact, List<String>> library : places.entrySet()) {
            text.append("| %s | %s | %s |\n"
                    .formatted(
                            library.getKey().coordinates(),
                            licences.of(library.getKey()).stream()
                                    .map(ThirdPartyList::link)
                                    .collect(Collectors.joining(", ")),
                            String.join(", ", library.getValue())));
        }
        return text.toString();
    }

    private static String link(License licence) {
        String name = Objects.requireNonNullElseGet(licence.getId(), licence::getName);
        return licence.getUrl() == null ? name : "[" + name + "](" + licence.getUrl() + ")";
    }
}
