package dev.wabi.security.login;

import dev.wabi.api.http.Header;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request that waits for its sender's login. Its fields in a note are the components in their order, each header as
 * a name and a value.
 *
 * @param path decoded, inside the app
 * @param target the URI and query as sent
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record SavedRequest(String method, String path, String target, byte[] body, List<Header> headers) {
    byte[] encode() {
        List<byte[]> fields = new ArrayList<>(
                List.of(FieldCodec.bytes(method), FieldCodec.bytes(path), FieldCodec.bytes(target), body));
        for (Header header : headers) {
            fields.add(FieldCodec.bytes(header.name()));
            fields.add(FieldCodec.bytes(header.value()));
        }
        return FieldCodec.encode(fields);
    }

    static @Nullable SavedRequest decode(byte @Nullable [] note) {
        List<byte[]> fields = FieldCodec.decode(note);
        if (fields.size() < 4 || fields.size() % 2 != 0) {
            return null;
        }
        List<Header> headers = new ArrayList<>();
        for (int i = 4; i < fields.size(); i += 2) {
            headers.add(new Header(FieldCodec.text(fields.get(i)), FieldCodec.text(fields.get(i + 1))));
        }
        return new SavedRequest(
                FieldCodec.text(fields.get(0)),
                FieldCodec.text(fields.get(1)),
                FieldCodec.text(fields.get(2)),
                fields.get(3),
                headers);
    }

    String query() {
        int mark = target.indexOf('?');
        return mark < 0 ? "" : target.substring(mark + 1);
    }
}
