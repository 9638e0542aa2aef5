package dev.wabi.console.commands;

import dev.wabi.api.config.ServiceProperties;
import dev.wabi.api.config.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.Descriptor;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Stands in for Gogo's {@code help}, which lists names alone. */
@Component(
        service = HelpCommand.class,
        property = {"osgi.command.scope=wabi", "osgi.command.function=help"})
public final class HelpCommand {
    /** Their commands are known by their short names. Of two with one name, that of the earlier scope runs. */
    private static final List<String> SHORT_SCOPES = List.of("wabi", "gogo", "felix");

    private static final Set<String> SHELL = Set.of("help", "exit", "cd", "ls");

    private enum Topic {
        APPS("Apps"),
        BUNDLES("Bundles"),
        OTHERS("Components, configurations and the log"),
        SHELL("The shell");

        final String title;

        Topic(String title) {
            this.title = title;
        }
    }

    private final BundleContext context;

    @Activate
    public HelpCommand(BundleContext context) {
        this.context = context;
    }

    @Descriptor("lists the commands; with the name of one, shows its options and arguments")
    public String help() throws InvalidSyntaxException {
        Map<String, Command> byName = new TreeMap<>();
        commands().forEach(command -> byName.putIfAbsent(shownName(command), command));
        Map<Topic, Table> topics = new TreeMap<>();
        byName.forEach((name, command) -> topics.computeIfAbsent(topic(command), absent -> new Table("  "))
                .row(name, command.summary()));
        StringJoiner text = new StringJoiner("\n\n");
        topics.forEach((topic, table) -> text.add(topic.title + "\n" + table));
        return text.toString();
    }

    @Descriptor("shows a command's options and arguments")
    public String help(@Descriptor("the command") String name) throws InvalidSyntaxException {
        List<Command> commands = commands();
        return commands.stream()
                .filter(command ->
                        command.name().equals(name) || command.fullName().equals(name))
                .findFirst()
                .map(command -> command.details(shownName(command)))
                .orElseThrow(() -> new IllegalArgumentException("There is no command " + name + "; "
                        + Spelling.suggest(
                                name,
                                commands.stream().map(HelpCommand::shownName).toList(),
                                "\"help\" lists the commands")));
    }

    /** In the order in which the console looks for a name that has no scope. */
    private List<Command> commands() throws InvalidSyntaxException {
        String filter = "(&(" + CommandProcessor.COMMAND_SCOPE + "=*)(" + CommandProcessor.COMMAND_FUNCTION + "=*))";
        List<Command> commands = new ArrayList<>();
        for (ServiceReference<?> reference :
                Objects.requireNonNullElse(context.getAllServiceReferences(null, filter), new ServiceReference<?>[0])) {
            Object service = context.getService(reference);
            if (service != null) {
                String scope = String.valueOf(reference.getProperty(CommandProcessor.COMMAND_SCOPE));
                for (String name : ServiceProperties.strings(reference.getProperty(CommandProcessor.COMMAND_FUNCTION))
                        .toList()) {
                    commands.add(Command.of(scope, name, service.getClass()));
                }
                context.ungetService(reference);
            }
        }
        commands.sort(Comparator.comparingInt(HelpCommand::precedence));
        return commands;
    }

    private static int precedence(Command command) {
        int known = SHORT_SCOPES.indexOf(command.scope());
        return known >= 0 ? known : SHORT_SCOPES.size() + (command.scope().equals("web") ? 0 : 1);
    }

    private static String shownName(Command command) {
        return SHORT_SCOPES.contains(command.scope()) ? command.name() : command.fullName();
    }

    private static Topic topic(Command command) {
        return switch (command.scope()) {
            case "web" -> Topic.APPS;
            case "wabi", "felix" -> SHELL.contains(command.name()) ? Topic.SHELL : Topic.BUNDLES;
            case "gogo" -> Topic.SHELL;
            default -> Topic.OTHERS;
        };
    }
}
