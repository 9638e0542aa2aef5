package dev.wabi.security.realm;

import dev.wabi.api.session.EndedSessions;
import dev.wabi.api.session.Sessions;
import java.lang.reflect.Proxy;
import java.util.List;

/** A server in which nobody is logged in. */
final class NoSessions {
    static final Sessions SERVICE = (Sessions) Proxy.newProxyInstance(
            Sessions.class.getClassLoader(),
            new Class<?>[] {Sessions.class},
            (proxy, method, arguments) -> new EndedSessions(0, List.of()));

    private NoSessions() {}
}
