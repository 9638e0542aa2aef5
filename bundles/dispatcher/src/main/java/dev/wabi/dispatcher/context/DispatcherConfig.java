package dev.wabi.dispatcher.context;

import dev.wabi.dispatcher.syntax.EncodedSlash;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings that hold for every app. */
@ObjectClassDefinition(name = "Wabi dispatcher")
public @interface DispatcherConfig {
    String PID = "dev.wabi.dispatcher";
    String PREFIX_ = "app.";

    @AttributeDefinition(description = "Requests that one app may run at once; 0 for a third of the workers", min = "0")
    int workers() default 0;

    @AttributeDefinition(
            description = "Requests that may wait for one app, while it is busy or being updated",
            min = "0")
    int maxWaiting() default 10_000;

    @AttributeDefinition(
            description = "Asynchronous requests and upgraded connections that one app may have open",
            min = "0")
    int maxAsync() default 20_000;

    @AttributeDefinition(
            description = "How long a busy app may finish no request before its overflow gets 503",
            min = "0")
    int stallMillis() default 1000;

    @AttributeDefinition(description = "How long a request may wait for its app before it gets 503", min = "0")
    int holdSeconds() default 30;

    @AttributeDefinition(description = "How long a departing plugin waits for its requests", min = "0")
    int pluginDrainSeconds() default 30;

    @AttributeDefinition(
            description = "The largest form body that is parsed into parameters",
            min = "0",
            max = "2000000000")
    int maxFormBytes() default 2 * 1024 * 1024;

    @AttributeDefinition(description = "Parameters in query and form together", min = "1")
    int maxParameters() default 10_000;

    @AttributeDefinition(description = "Parts in one multipart request, on Servlet 4.0", min = "1")
    int maxParts() default 1000;

    @AttributeDefinition(description = "The largest head of a part in a multipart request, on Servlet 4.0", min = "1")
    int maxPartHeaderBytes() default 4096;

    @AttributeDefinition(description = "How deep forwards and includes may nest", min = "1")
    int maxDispatchDepth() default 64;

    @AttributeDefinition(description = "Memory for static files, for all apps together", min = "0")
    long fileCacheBytes() default 16 * 1024 * 1024;

    @AttributeDefinition(description = "The SameSite attribute of the session cookie")
    SameSite cookieSameSite() default SameSite.lax;

    @AttributeDefinition(description = "Mark the session cookie Secure on plain HTTP too")
    boolean cookieAlwaysSecure() default false;

    @AttributeDefinition(description = "What becomes of %2F in a path")
    EncodedSlash encodedSlash() default EncodedSlash.reject;

    @AttributeDefinition(description = "Follow no symbolic link in any app, whatever its allowLinking says")
    boolean forbidLinking() default false;

    @AttributeDefinition(description = "Give no app another's context, whatever its crossContext says")
    boolean forbidCrossContext() default false;

    @AttributeDefinition(description = "Send X-Powered-By")
    boolean poweredBy() default true;

    @AttributeDefinition(description = "Pass TRACE requests to apps")
    boolean allowTrace() default false;

    /** Spelt as operators write them. */
    enum SameSite {
        lax,
        strict,
        none,
        unset
    }
}
