package dev.wabi.launcher.log;

import java.io.PrintStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;

/**
 * Felix Event Admin warns if its own stop finds an event on its way. Stopping a bundle makes such events, and Event Admin
 * stops after all who could hear them, so the warning says nothing. It goes to the Log Service or to standard output.
 */
final class EventAdminNoise {
    private EventAdminNoise() {}

    static boolean is(@Nullable String message) {
        return message != null && message.contains("EventAdmin: Event Task Processing Interrupted");
    }

    static void keepOffStandardOutput(BundleContext context) {
        context.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPING
                    && "org.apache.felix.eventadmin".equals(event.getBundle().getSymbolicName())) {
                System.setOut(new PrintStream(System.out, true, Charset.defaultCharset()) {
                    @Override
                    public void println(@Nullable String line) {
                        if (!is(line)) {
                            super.println(line);
                        }
                    }
                });
            }
        });
    }
}
