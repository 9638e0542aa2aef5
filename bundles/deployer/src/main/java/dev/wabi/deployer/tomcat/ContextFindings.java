package dev.wabi.deployer.tomcat;

import java.util.ArrayList;
import java.util.List;

/**
 * What the translation of context files has to say, each with its file and line.
 *
 * @param unguarded what could restrict access and is not enforced, so that the app is refused unless its settings allow it
 * @param errors what rules out a deploy in any case
 */
public record ContextFindings(List<String> warnings, List<String> unguarded, List<String> errors) {
    ContextFindings() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    static String located(String file, int line, String text) {
        return file + (line > 0 ? " line " + line : "") + ": " + text.replaceAll("\\p{Cntrl}+", " ");
    }
}
