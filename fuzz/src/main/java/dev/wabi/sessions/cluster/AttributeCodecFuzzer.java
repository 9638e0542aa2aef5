package dev.wabi.sessions.cluster;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.api.session.SessionHost;
import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import dev.wabi.sessions.serial.ClassOrigins;
import dev.wabi.sessions.serial.ReadLimits;
import java.io.ObjectInputFilter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * An attribute from Redis. Nothing may be thrown, and what is read can be compared with its later self.
 */
public final class AttributeCodecFuzzer {
    /** Harmless classes only: a java.net.URL, for one, would look its host up. */
    private static final ObjectInputFilter CLASSES =
            ObjectInputFilter.Config.createFilter("java.lang.*;java.util.*;!*");

    private static final AttributeCodec CODEC = new AttributeCodec(
            Fixtures.stub(
                    SessionHost.class,
                    Map.of("contextPath", "/app", "classLoader", ClassLoader.getPlatformClassLoader())),
            new ReadLimits(1 << 16, 10, CLASSES),
            ClassOrigins.NONE);

    private AttributeCodecFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(CODEC.encode(new HashMap<>(Map.of("a", new int[] {1}, "b", new ArrayList<>(List.of("c", 2L))))));
        Corpus.add(CODEC.encode(new Object[] {new TreeMap<>(Map.of(1, 2)), int.class, Thread.State.NEW}));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        AttributeCodec.isListener(input);
        Object value = CODEC.decodeOrReport("a", input);
        check(value == null || CODEC.baseline(value, input).length > 0, "a value has a baseline");
    }
}
