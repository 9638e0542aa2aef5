package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.syntax.FormParser;
import dev.wabi.dispatcher.syntax.MediaType;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parameters that one dispatch sees. Nothing is parsed until the app asks. */
public final class Parameters {
    private final Supplier<Map<String, String[]>> source;

    public Parameters(Supplier<Map<String, String[]>> source) {
        this.source = source;
    }

    /** These, behind those of a dispatch's own query (SRV.8.1.1). */
    Parameters behind(@Nullable String query, Supplier<@Nullable String> encoding) {
        return query == null ? this : new Parameters(new Merged(query, encoding, this));
    }

    public Map<String, String[]> all() {
        return source.get();
    }

    public @Nullable String first(String name) {
        String[] values = all().get(name);
        return values == null || values.length == 0 ? null : values[0];
    }

    public String @Nullable [] values(String name) {
        String[] values = all().get(name);
        return values == null ? null : values.clone();
    }

    public Enumeration<String> names() {
        return Collections.enumeration(all().keySet());
    }

    private static final class Merged implements Supplier<Map<String, String[]>> {
        private final String query;
        private final Supplier<@Nullable String> encoding;
        private final Parameters outer;
        private @Nullable Map<String, String[]> merged;

        Merged(String query, Supplier<@Nullable String> encoding, Parameters outer) {
            this.query = query;
            this.encoding = encoding;
            this.outer = outer;
        }

        @Override
        public Map<String, String[]> get() {
            if (merged == null) {
                merged = new FormParser(Integer.MAX_VALUE)
                        .addText(query, MediaType.charsetOrNull(encoding.get()))
                        .addAll(outer.all())
                        .toMap();
            }
            return merged;
        }
    }
}
