package dev.wabi.sessions.core;

import java.util.Collections;
import java.util.Enumeration;
import javax.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/** Since Servlet 2.1 a session context must give nothing away. */
@SuppressWarnings("deprecation")
final class EmptySessionContext implements javax.servlet.http.HttpSessionContext {
    @Override
    public @Nullable HttpSession getSession(String id) {
        return null;
    }

    @Override
    public Enumeration<String> getIds() {
        return Collections.emptyEnumeration();
    }
}
