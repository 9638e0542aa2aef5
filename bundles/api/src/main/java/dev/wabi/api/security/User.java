package dev.wabi.api.security;

import java.util.Set;

/** Someone whom a {@link Realm} knows. */
public record User(String name, Set<String> roles) {
    public User {
        roles = Set.copyOf(roles);
    }
}
