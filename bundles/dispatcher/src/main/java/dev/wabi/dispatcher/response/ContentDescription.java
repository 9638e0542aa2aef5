package dev.wabi.dispatcher.response;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.dispatcher.syntax.MediaType;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Content type, charset and locale, whose setters affect one another (SRV.5.4, SRV.14.2.22). */
final class ContentDescription {
    private static final String DEFAULT_CHARSET = "ISO-8859-1";

    /** What Tomcat assumes where the descriptor maps nothing. */
    private static final Map<String, String> USUAL_CHARSETS = Map.of("en", DEFAULT_CHARSET, "fr", DEFAULT_CHARSET);

    private final @Nullable String appDefault;
    private @Nullable String type;
    private @Nullable String charset;
    private @Nullable Locale locale;
    private boolean charsetChosen;
    private boolean charsetFixed;

    ContentDescription(@Nullable String appDefault) {
        this.appDefault = appDefault;
    }

    void setType(@Nullable String value) {
        if (value == null) {
            type = null;
            setCharset(null);
            return;
        }
        MediaType parsed = MediaType.parse(value);
        type = parsed.withoutCharset();
        if (parsed.charset() != null) {
            setCharset(parsed.charset());
        }
    }

    void setCharset(@Nullable String name) {
        if (!charsetFixed) {
            charset = name;
            charsetChosen = name != null;
        }
    }

    void setLocale(Locale value, Map<String, String> charsetsByLocale) {
        locale = value;
        String mapped = Stream.of(value.toString(), value.getLanguage() + "_" + value.getCountry(), value.getLanguage())
                .map(charsetsByLocale::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(USUAL_CHARSETS.get(value.getLanguage()));
        if (mapped != null && !charsetChosen && !charsetFixed) {
            charset = mapped;
        }
    }

    /** From getWriter on, the charset is settled and is named in the type. */
    Charset fixCharset() throws UnsupportedEncodingException {
        Charset fixed = charset == null && appDefault == null ? ISO_8859_1 : MediaType.charsetNamed(charset());
        if (!fixed.canEncode()) {
            throw new UnsupportedEncodingException(charset());
        }
        charset = charset();
        charsetFixed = true;
        return fixed;
    }

    /** Only a chosen charset carries over: a filter that sets one for every request does not run again for errors. */
    ContentDescription forErrorPage() {
        ContentDescription next = new ContentDescription(appDefault);
        if (charsetChosen && MediaType.charsetOrNull(charset()) != null) {
            next.setCharset(charset);
        }
        return next;
    }

    String charset() {
        return charset != null ? charset : requireNonNullElse(appDefault, DEFAULT_CHARSET);
    }

    @Nullable
    String type() {
        return type == null || charset == null ? type : type + ";charset=" + charset;
    }

    @Nullable
    Locale locale() {
        return locale;
    }
}
