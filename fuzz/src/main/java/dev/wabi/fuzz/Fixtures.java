package dev.wabi.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** What parsers need around their input. */
public final class Fixtures {
    private Fixtures() {}

    /** As a header carries it: one character for each byte. */
    public static String text(byte[] input) {
        return new String(input, ISO_8859_1);
    }

    /** The input as a file in the run's working folder. */
    public static Path file(String name, byte[] input) throws IOException {
        return Files.write(Path.of(name).toAbsolutePath(), input);
    }

    /** An object whose methods give the value of their name, or else their annotation's default. */
    public static <T> T stub(Class<T> type, Map<String, ?> values) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> values.containsKey(method.getName())
                        ? values.get(method.getName())
                        : method.getDefaultValue()));
    }
}
