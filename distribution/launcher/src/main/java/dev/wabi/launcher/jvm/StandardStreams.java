package dev.wabi.launcher.jvm;

import java.io.FilterInputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;

/** The process's own output, whatever apps put in its place. */
public record StandardStreams(PrintStream out, PrintStream err) {
    /** Gives everyone else streams that cannot be closed. Closing the JVM's own would close them for all. */
    public static StandardStreams protect() {
        StandardStreams original = new StandardStreams(System.out, System.err);
        System.setOut(unclosable(System.out, "stdout.encoding"));
        System.setErr(unclosable(System.err, "stderr.encoding"));
        System.setIn(new FilterInputStream(System.in) {
            @Override
            public void close() {
                // The console reads on.
            }
        });
        return original;
    }

    private static PrintStream unclosable(PrintStream stream, String encodingProperty) {
        String encoding = System.getProperty(encodingProperty, System.getProperty("sun." + encodingProperty));
        Charset charset = encoding != null && Charset.isSupported(encoding)
                ? Charset.forName(encoding)
                : Charset.defaultCharset();
        return new PrintStream(stream, true, charset) {
            @Override
            public void close() {
                flush();
            }
        };
    }
}
