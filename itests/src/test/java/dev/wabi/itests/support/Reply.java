package dev.wabi.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An HTTP response. Header names ignore case. */
public record Reply(int status, Map<String, List<String>> headers, byte[] bytes) {
    /** The first value, or null. */
    public String header(String name) {
        return headers(name).stream().findFirst().orElse(null);
    }

    public List<String> headers(String name) {
        return headers.getOrDefault(name, List.of());
    }

    /** The body in the charset that Content-Type names, or else in UTF-8. */
    public String body() {
        Matcher charset = Pattern.compile("(?i)charset=\"?([\\w.:-]+)").matcher(String.valueOf(header("Content-Type")));
        return new String(bytes, charset.find() ? Charset.forName(charset.group(1)) : UTF_8);
    }

    /** The body of a response that must be 200. */
    public String ok() {
        assertThat(status).as("the status of %s", this).isEqualTo(200);
        return body();
    }

    @Override
    public String toString() {
        return status + " " + headers + "\n" + new String(bytes, 0, Math.min(bytes.length, 2000), UTF_8);
    }
}
