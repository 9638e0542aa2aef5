package dev.wabi.security.login;

import dev.wabi.api.security.User;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A login as the session keeps it. Its fields are the realm, the mechanism, the user's name, and each role. */
record StoredLogin(String realm, String authType, User user) {
    byte[] encode() {
        return FieldCodec.encode(Stream.concat(Stream.of(realm, authType, user.name()), user.roles().stream())
                .map(FieldCodec::bytes)
                .toList());
    }

    static @Nullable StoredLogin decode(byte @Nullable [] note) {
        List<String> fields =
                FieldCodec.decode(note).stream().map(FieldCodec::text).toList();
        if (fields.size() < 3) {
            return null;
        }
        return new StoredLogin(
                fields.get(0), fields.get(1), new User(fields.get(2), Set.copyOf(fields.subList(3, fields.size()))));
    }
}
