package dev.wabi.api.extension;

import java.security.Principal;
import java.util.Set;

/**
 * Who has logged in.
 *
 * @param authType one of the constants of HttpServletRequest
 */
public record Caller(Principal principal, Set<String> roles, String authType) {
    public Caller {
        roles = Set.copyOf(roles);
    }
}
