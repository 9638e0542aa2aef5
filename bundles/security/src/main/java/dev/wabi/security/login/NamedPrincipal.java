package dev.wabi.security.login;

import java.io.Serializable;
import java.security.Principal;

/** Serialisable, as apps put principals in their sessions. */
public record NamedPrincipal(String name) implements Principal, Serializable {
    @Override
    public String getName() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }
}
