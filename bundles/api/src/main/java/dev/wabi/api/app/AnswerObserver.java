package dev.wabi.api.app;

import dev.wabi.api.http.Exchange;
import org.osgi.annotation.versioning.ConsumerType;

/** Hears how one version of an app answers its visitors. */
@ConsumerType
public interface AnswerObserver {
    /** Called on the request's thread, after the app has answered. It may read the request's head, and must not block. */
    void answered(Exchange request, int status);
}
