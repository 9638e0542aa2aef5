package dev.wabi.console.shell;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.WebRuntime;
import java.io.File;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** Completes commands, and their arguments: context paths, bundles or files. */
final class Completion implements Completer {
    private static final Set<String> ON_APPS = Set.of("undeploy", "rollback", "info", "explain");
    private static final Set<String> ON_BUNDLES =
            Set.of("stop", "start", "update", "uninstall", "refresh", "resolve", "headers");

    private final BundleContext context;
    private final Supplier<List<String>> commands;

    Completion(Bundle framework, Supplier<List<String>> commands) {
        this.context = framework.getBundleContext();
        this.commands = commands;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String command = line.words().get(0).replaceFirst("^\\w+:", "");
        if (line.wordIndex() == 0 || command.equals("help")) {
            // Wabi's commands are known by their full names, and Gogo's by their short ones.
            commands.get().stream()
                    .filter(name -> !name.startsWith("context:"))
                    .map(name -> name.replaceFirst("^(felix|gogo|osgi|wabi):", ""))
                    .distinct()
                    .forEach(name -> candidates.add(new Candidate(name)));
        } else if (line.wordIndex() == 1 && ON_APPS.contains(command)) {
            paths(candidates);
        } else if (line.wordIndex() == 1 && ON_BUNDLES.contains(command)) {
            for (Bundle bundle : context.getBundles()) {
                candidates.add(new Candidate(
                        Long.toString(bundle.getBundleId()),
                        Long.toString(bundle.getBundleId()),
                        null,
                        bundle.getSymbolicName(),
                        null,
                        null,
                        true));
            }
        } else {
            files(line.word(), candidates);
        }
    }

    private void paths(List<Candidate> candidates) {
        ServiceReference<WebRuntime> reference = context.getServiceReference(WebRuntime.class);
        WebRuntime runtime = reference == null ? null : context.getService(reference);
        if (runtime != null) {
            runtime.apps().forEach(app -> candidates.add(new Candidate(ContextPaths.display(app.contextPath()))));
            context.ungetService(reference);
        }
    }

    private static void files(String word, List<Candidate> candidates) {
        String scheme = word.replaceFirst("^((?:webbundle:)?(?:file:)?).*", "$1");
        String folder = word.substring(scheme.length(), Math.max(scheme.length(), word.lastIndexOf('/') + 1));
        File[] files = new File(
                        folder.isEmpty()
                                ? "."
                                : folder.replaceFirst(
                                        "^~(?=/)", Matcher.quoteReplacement(System.getProperty("user.home"))))
                .listFiles();
        for (File file : files == null ? new File[0] : files) {
            String name = file.getName() + (file.isDirectory() ? "/" : "");
            candidates.add(new Candidate(scheme + folder + name, name, null, null, null, null, !file.isDirectory()));
        }
    }
}
