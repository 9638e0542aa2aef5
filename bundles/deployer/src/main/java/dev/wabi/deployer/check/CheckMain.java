package dev.wabi.deployer.check;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.deployer.loading.LibFolder;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code bin/wabi check FILE}, which needs no framework. */
public final class CheckMain {
    static final int PASSED = 0;
    static final int FAILED = 1;
    static final int NOT_CHECKED = 2;

    private CheckMain() {}

    public static void main(String[] arguments) {
        ApiLevel level = ApiLevel.ofOption(System.getProperty("wabi.servletApi", "2.4"));
        System.exit(run(List.of(arguments), level, System.getProperty(LibFolder.PROPERTY), System.out, System.err));
    }

    /** Returns the exit status. */
    static int run(List<String> files, ApiLevel level, @Nullable String libFolder, PrintStream out, PrintStream err) {
        if (files.isEmpty()) {
            err.println("Usage: wabi check FILE...   (a WAR, an exploded app or a web.xml)");
            return NOT_CHECKED;
        }
        int status = PASSED;
        for (String file : files) {
            try {
                Report report = AppCheck.of(file, level, libFolder);
                report.lines().forEach(out::println);
                out.println(report.summary());
                status = Math.max(status, report.passed() ? PASSED : FAILED);
            } catch (IOException e) {
                err.println(e.getMessage());
                status = NOT_CHECKED;
            }
        }
        return status;
    }
}
