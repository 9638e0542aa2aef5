package dev.wabi.launcher.config;

import java.util.ArrayList;
import java.util.List;

/**
 * A setting that a bundle declares in its metatype.
 *
 * @param type the metatype's name for it, such as {@code Integer}
 * @param list whether it takes several values, separated by commas
 * @param min empty if there is no bound; likewise {@code max}
 * @param options the only values allowed, if there are any
 */
record Key(
        String name,
        String type,
        boolean list,
        String min,
        String max,
        List<String> options,
        String defaultValue,
        String description) {

    /** The value for Config Admin. A list stays an array of strings, which Declarative Services converts. */
    Object convert(Setting setting) throws UsageException {
        if (!list) {
            return convert(setting.value(), setting);
        }
        List<String> items = new ArrayList<>();
        for (String item : setting.value().split(",", -1)) {
            if (!item.isBlank()) {
                items.add(convert(item.strip(), setting).toString());
            }
        }
        return items.toArray(String[]::new);
    }

    private Object convert(String text, Setting setting) throws UsageException {
        if (!options.isEmpty()) {
            return choice(options, text, setting);
        }
        return switch (type) {
            case "Boolean" -> Boolean.valueOf(choice(List.of("true", "false"), text, setting));
            case "Byte" -> (byte) whole(text, Byte.MIN_VALUE, Byte.MAX_VALUE, setting);
            case "Short" -> (short) whole(text, Short.MIN_VALUE, Short.MAX_VALUE, setting);
            case "Integer" -> (int) whole(text, Integer.MIN_VALUE, Integer.MAX_VALUE, setting);
            case "Long" -> whole(text, Long.MIN_VALUE, Long.MAX_VALUE, setting);
            case "Float", "Double" -> fraction(text, setting);
            default -> text;
        };
    }

    private String choice(List<String> allowed, String text, Setting setting) throws UsageException {
        for (String option : allowed) {
            if (option.equalsIgnoreCase(text)) {
                return option;
            }
        }
        throw refusal("one of " + String.join(", ", allowed), text, setting);
    }

    private long whole(String text, long least, long most, Setting setting) throws UsageException {
        try {
            long value = Long.parseLong(text);
            if (value >= least && value <= most && inBounds((double) value)) {
                return value;
            }
        } catch (NumberFormatException e) {
            throw refusal("a whole number" + bounds(max), text, setting);
        }
        throw refusal("a whole number" + bounds(max.isEmpty() ? Long.toString(most) : max), text, setting);
    }

    private double fraction(String text, Setting setting) throws UsageException {
        if (!text.matches("-?[0-9]*\\.?[0-9]+") || !inBounds(Double.parseDouble(text))) {
            throw refusal("a number" + bounds(max), text, setting);
        }
        return Double.parseDouble(text);
    }

    private boolean inBounds(double value) {
        return (min.isEmpty() || value >= Double.parseDouble(min))
                && (max.isEmpty() || value <= Double.parseDouble(max));
    }

    private String bounds(String upper) {
        return (min.isEmpty() ? "" : " from " + min) + (upper.isEmpty() ? "" : " up to " + upper);
    }

    private UsageException refusal(String expected, String text, Setting setting) {
        return new UsageException(setting.origin() + ": " + name + " must be " + expected + ", not \"" + text + "\"");
    }
}
