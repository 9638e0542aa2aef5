package dev.wabi.deployer.loading;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A shared library as a manifest asks for it or offers it (SRV.9.7.1). An absent value is null. */
record OptionalPackage(
        String name,
        @Nullable String specification,
        @Nullable String implementation,
        @Nullable String vendor) {

    /** Reads the headers that start with a prefix; null if they name no library. */
    static @Nullable OptionalPackage read(Function<String, @Nullable String> headers, String prefix) {
        String name = value(headers, prefix + "Extension-Name");
        return name == null
                ? null
                : new OptionalPackage(
                        name,
                        value(headers, prefix + "Specification-Version"),
                        value(headers, prefix + "Implementation-Version"),
                        value(headers, prefix + "Implementation-Vendor-Id"));
    }

    static List<OptionalPackage> requiredBy(Function<String, @Nullable String> headers) {
        String list = value(headers, "Extension-List");
        return Stream.of(list == null ? new String[0] : list.split("[\\s,]+", -1))
                .map(alias -> read(headers, alias + "-"))
                .filter(Objects::nonNull)
                .toList();
    }

    boolean satisfies(OptionalPackage wanted) {
        return name.equals(wanted.name)
                && atLeast(specification, wanted.specification)
                && atLeast(implementation, wanted.implementation)
                && (wanted.vendor == null || wanted.vendor.equals(vendor));
    }

    String describe() {
        return name
                + (specification == null ? "" : " " + specification)
                + (implementation == null ? "" : ", implementation " + implementation)
                + (vendor == null ? "" : ", by " + vendor);
    }

    private static @Nullable String value(Function<String, @Nullable String> headers, String name) {
        String value = headers.apply(name);
        return value == null || value.isBlank() ? null : value.strip().replace("\"", "");
    }

    private static boolean atLeast(@Nullable String have, @Nullable String want) {
        return want == null || (have != null && Arrays.compare(numbers(have), numbers(want)) >= 0);
    }

    /** The leading numbers of a version, without the zeros that end them. */
    private static long[] numbers(String version) {
        String leading = version.replaceFirst("[^\\d.].*", "").replaceFirst("(\\.0*)+$", "");
        return Pattern.compile("\\d{1,18}")
                .matcher(leading)
                .results()
                .mapToLong(number -> Long.parseLong(number.group()))
                .toArray();
    }
}
