package dev.wabi.api.app;

import org.osgi.annotation.versioning.ProviderType;

/** A routed {@link AliasedServlet}. */
@ProviderType
public interface Mount {
    /** Takes the alias away and waits, for a bounded time, for its requests. */
    void remove(boolean destroyServlet);
}
