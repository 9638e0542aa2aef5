package dev.wabi.security.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The form of session notes: a version byte, then fields, each a four-byte length and that many bytes. */
final class FieldCodec {
    private static final byte VERSION = 1;

    private FieldCodec() {}

    static byte[] encode(List<byte[]> fields) {
        ByteBuffer out = ByteBuffer.allocate(1
                + fields.stream()
                        .mapToInt(field -> Integer.BYTES + field.length)
                        .sum());
        out.put(VERSION);
        fields.forEach(field -> out.putInt(field.length).put(field));
        return out.array();
    }

    /** No fields if the note is absent, damaged or of another version. */
    static List<byte[]> decode(byte @Nullable [] note) {
        if (note == null || note.length == 0 || note[0] != VERSION) {
            return List.of();
        }
        ByteBuffer in = ByteBuffer.wrap(note, 1, note.length - 1);
        List<byte[]> fields = new ArrayList<>();
        while (in.hasRemaining()) {
            int length = in.remaining() < Integer.BYTES ? -1 : in.getInt();
            if (length < 0 || length > in.remaining()) {
                return List.of();
            }
            byte[] field = new byte[length];
            in.get(field);
            fields.add(field);
        }
        return fields;
    }

    static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    static String text(byte[] field) {
        return new String(field, UTF_8);
    }
}
