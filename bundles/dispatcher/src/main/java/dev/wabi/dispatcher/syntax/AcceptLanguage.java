package dev.wabi.dispatcher.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Accept-Language header (SRV.4.8). */
public final class AcceptLanguage {
    private static final Pattern ENTRY = Pattern.compile(
            "\\s*([A-Za-z]{1,8}[-_A-Za-z0-9]*)\\s*(?:;\\s*[qQ]\\s*=\\s*([01](?:\\.\\d*)?|\\.\\d+)\\s*)?");

    private AcceptLanguage() {}

    /** The client's locales, most wanted first; the server's own if it names none. Malformed entries are skipped. */
    public static List<Locale> parse(List<String> headers) {
        List<Wish> wishes = new ArrayList<>();
        for (String entry : String.join(",", headers).split(",", -1)) {
            Matcher parts = ENTRY.matcher(entry);
            if (parts.matches()) {
                double quality = parts.group(2) == null ? 1 : Double.parseDouble(parts.group(2));
                wishes.add(new Wish(Locale.forLanguageTag(parts.group(1).replace('_', '-')), quality));
            }
        }
        List<Locale> locales = wishes.stream()
                .filter(wish ->
                        wish.quality() > 0 && !wish.locale().getLanguage().isEmpty())
                .sorted(Comparator.comparingDouble(Wish::quality).reversed())
                .map(Wish::locale)
                .toList();
        return locales.isEmpty() ? List.of(Locale.getDefault()) : locales;
    }

    private record Wish(Locale locale, double quality) {}
}
