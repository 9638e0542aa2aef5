package dev.wabi.jsp.taglib;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.fuzz.Corpus;
import java.io.ByteArrayInputStream;

/**
 * Tag library descriptors. Nothing may be thrown, and a broken one gives neither a URI nor listeners.
 */
public final class TldFuzzer {

    private TldFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add(
                "<?xml version='1.0' encoding='UTF-8'?><!DOCTYPE taglib SYSTEM 'taglib.dtd' [<!ENTITY e 'x'>]><taglib><uri>&e;</uri>"
                        + "<listener><listener-class>L</listener-class></listener></taglib>");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Tld tld = Tld.read("/app", "t.tld", () -> new ByteArrayInputStream(input));
        check(tld.problem() == null || (tld.uri() == null && tld.listeners().isEmpty()), "a broken one has no effect");
    }
}
