package dev.wabi.sessions.cluster;

import dev.wabi.api.session.SessionHost;
import dev.wabi.sessions.serial.AttributeLog;
import dev.wabi.sessions.serial.ClassOrigins;
import dev.wabi.sessions.serial.ReadLimits;
import dev.wabi.sessions.serial.Serializer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.util.ConcurrentModificationException;
import javax.servlet.http.HttpSessionActivationListener;
import org.jspecify.annotations.Nullable;

/** An attribute in the store: a byte that says whether it listens for activation, then its serialised form. */
public final class AttributeCodec {
    private static final byte PLAIN = 0;
    private static final byte LISTENER = 1;

    private final Serializer serializer;
    private final ReadLimits limits;
    private final AttributeLog log;

    public AttributeCodec(SessionHost app, ReadLimits limits, ClassOrigins origins) {
        this.serializer = new Serializer(app.classLoader(), origins);
        this.limits = limits;
        this.log = new AttributeLog(app.contextPath());
    }

    static boolean isListener(byte[] stored) {
        return stored.length > 0 && stored[0] == LISTENER;
    }

    int maxBytes() {
        return limits.maxBytes();
    }

    byte[] encode(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
        bytes.write(value instanceof HttpSessionActivationListener ? LISTENER : PLAIN);
        serializer.write(value, bytes, object -> {});
        if (bytes.size() > maxBytes()) {
            throw tooLarge();
        }
        return bytes.toByteArray();
    }

    /** Returns null, and names the attribute in the log, if it cannot be written. */
    byte @Nullable [] encodeOrReport(String name, Object value) {
        for (int triesLeft = 2; ; triesLeft--) {
            try {
                return encode(value);
            } catch (IOException e) {
                // Another request of the session may be changing the value just now.
                if (triesLeft == 0 || !(e.getCause() instanceof ConcurrentModificationException)) {
                    log.report(name, "keeps its last stored value, because it cannot be serialised", e);
                    return null;
                }
            }
        }
    }

    /** Returns null, and names the attribute in the log, if it cannot be read. */
    @Nullable
    Object decodeOrReport(String name, byte[] stored) {
        ReadLimits.Check check = limits.newCheck();
        try {
            if (stored.length == 0 || stored.length > maxBytes()) {
                throw tooLarge();
            }
            return serializer.read(new ByteArrayInputStream(stored, 1, stored.length - 1), check);
        } catch (IOException e) {
            IOException reason = check.refusal() == null ? e : new InvalidObjectException(check.refusal());
            log.report(name, "is left in the store, because this version cannot read it", reason);
            return null;
        }
    }

    /**
     * The bytes to which a value that was just read is later compared. They need not be the stored ones: a hash table
     * comes back with another capacity, and a newer version's object without its new fields.
     */
    byte[] baseline(Object value, byte[] stored) {
        try {
            return Serializer.isImmutable(value) ? stored : encode(value);
        } catch (IOException e) {
            return stored;
        }
    }

    private IOException tooLarge() {
        return new InvalidObjectException("it is larger than " + maxBytes() + " bytes (sessions.maxAttributeBytes)");
    }
}
