package dev.wabi.console.shell;

import java.io.InputStream;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;
import org.apache.felix.service.command.Function;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One Gogo session, with results printed and failures put in plain words. */
public final class Interpreter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Interpreter.class);
    private static final String FOLDER = "_cwd";
    /** A quoted word, or else an unquoted URL or path with a query, at whose ampersand Gogo would end the command. */
    private static final Pattern QUERY = Pattern.compile(
            "'[^']*'|\"(?:\\\\.|[^\"\\\\])*+\"|(?<=\\s)((?:/|[a-z]+:)[^\\s'\"$?]*+\\?[^\\s'\"$]*[^\\s'\"$;)])");

    private final CommandSession session;
    private final PrintStream out;
    private final PrintStream err;

    /** @param folder what relative file names start from */
    public Interpreter(CommandProcessor processor, Path folder, PrintStream out, PrintStream err) {
        this.out = out;
        this.err = err;
        // With no input of their own, commands cannot swallow the lines that follow them.
        session = processor.createSession(InputStream.nullInputStream(), out, err);
        session.currentDir(folder);
        session.put(FOLDER, folder.toFile());
        session.put("SCOPE", "wabi:gogo:felix:web:*");
        if (session.get("context:bundles") == null) {
            run("addcommand context ${.context}", false);
        }
        session.put("e", (Function) (caller, arguments) -> caller.execute("$exception printStackTrace"));
        session.put("start", new StartByName());
    }

    /** Says that the output goes to a terminal, where long commands may show a {@link StatusLine}. */
    public void showProgress() {
        session.put(StatusLine.TERMINAL, out);
    }

    /** The file that a command's argument names. */
    public static Path file(CommandSession session, String name) {
        Path folder =
                Objects.requireNonNullElse(session.currentDir(), Path.of("").toAbsolutePath());
        if (name.startsWith("file:")) {
            return folder.resolve(URI.create(name.replace(" ", "%20"))
                            .getSchemeSpecificPart()
                            .replaceFirst("^//(localhost)?/", "/"))
                    .normalize();
        }
        return (name.startsWith("~/")
                        ? Path.of(System.getProperty("user.home"), name.substring(2))
                        : folder.resolve(name))
                .normalize();
    }

    /** Runs a line, and says whether it succeeded. */
    public boolean run(String line) {
        refreshEtc();
        return run(quoteQueries(line), true);
    }

    private boolean run(String line, boolean print) {
        try {
            Object result = session.execute(line);
            if (result instanceof Boolean found && line.matches("(?s)(.*[|;])?\\s*grep\\s.*")) {
                return found;
            }
            if (result instanceof String text && PlainErrors.isRefusal(line, text)) {
                err.println("Error: " + PlainErrors.ofRefusal(text));
                return false;
            }
            String text = result == null || !print
                    ? ""
                    : session.format(result, Converter.INSPECT).toString().stripTrailing();
            if (!text.isEmpty()) {
                out.println(text);
            }
            return true;
        } catch (Exception | LinkageError | StackOverflowError e) {
            LOG.debug("A command failed", e);
            session.put("exception", e);
            err.println("Error: " + PlainErrors.of(e));
            return false;
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** The commands, each as {@code scope:name}. */
    List<String> commands() {
        return session.get(".commands") instanceof Collection<?> names
                ? names.stream().map(String::valueOf).toList()
                : List.of();
    }

    static String quoteQueries(String line) {
        return QUERY.matcher(line)
                .replaceAll(found ->
                        Matcher.quoteReplacement(found.group(1) == null ? found.group() : "'" + found.group() + "'"));
    }

    /** Has the launcher, if there is one, read what was just written to etc/. */
    private static void refreshEtc() {
        BundleContext context = FrameworkUtil.getBundle(Interpreter.class).getBundleContext();
        if (context == null) {
            return;
        }
        try {
            for (ServiceReference<Runnable> refresh :
                    context.getServiceReferences(Runnable.class, "(wabi.role=etc-refresh)")) {
                context.getService(refresh).run();
                context.ungetService(refresh);
            }
        } catch (InvalidSyntaxException | IllegalStateException e) {
            LOG.debug("etc/ is left to the launcher's own watch", e);
        }
    }

    @Override
    public void close() {
        session.close();
    }
}
