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
        List<byte[]> fields =
                new ArrayList<>(List.of(Notes.bytes(method), Notes.bytes(path), Notes.bytes(target), body));
        for (Header header : headers) {
            fields.add(Notes.bytes(header.name()));
            fields.add(Notes.bytes(header.value()));
        }
        return Notes.encode(fields);
    }

    static @Nullable SavedRequest decode(byte @Nullable [] note) {
        List<byte[]> fields = Notes.decode(note);
        if (fields.size() < 4 || fields.size() % 2 != 0) {
            return null;
        }
        List<Header> headers = new ArrayList<>();
        for (int i = 4; i < fields.size(); i += 2) {
            headers.add(new Header(Notes.text(fields.get(i)), Notes.text(fields.get(i + 1))));
        }
        return new SavedRequest(
                Notes.text(fields.get(0)),
                Notes.text(fields.get(1)),
                Notes.text(fields.get(2)),
                fields.get(3),
                headers);
    }

    String query() {
        int mark = target.indexOf('?');
        return mark < 0 ? "" : target.substring(mark + 1);
    }
}
