package dev.wabi.console.commands;

import dev.wabi.api.log.PrintableText;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;

/**
 * A console command as {@code help} shows it.
 *
 * @param forms the methods that carry it out, the one with the fewest parameters first
 */
record Command(String scope, String name, List<Method> forms) {
    /** For the commands that do not describe themselves, mostly since their bundles must work without Gogo. */
    private static final Map<String, String> SUMMARIES = Map.ofEntries(
            Map.entry("web:check", "says what is wrong with a WAR, a folder or a web.xml, without deploying it"),
            Map.entry("web:plugins", "lists what plugins contribute, with the reason of each rejection"),
            Map.entry("log:level", "shows the log's levels, or sets one until Wabi stops: log:level LEVEL [LOGGER]"),
            Map.entry("cm:createFactoryConfiguration", "makes a configuration of a factory PID"),
            Map.entry("cm:getConfiguration", "gets or makes the configuration of a PID"),
            Map.entry("cm:getFactoryConfiguration", "gets or makes a named configuration of a factory PID"),
            Map.entry("cm:listConfigurations", "lists the configurations that match a filter"),
            Map.entry("gogo:cat", "prints files"),
            Map.entry("gogo:each", "runs a block for each item of a list"),
            Map.entry("gogo:echo", "prints its arguments"),
            Map.entry("gogo:format", "prints a value, or the last result, in detail"),
            Map.entry("gogo:getopt", "reads the options of a script"),
            Map.entry("gogo:gosh", "runs a script file in a shell of its own"),
            Map.entry("gogo:grep", "keeps the lines that match a pattern, as in: lb | grep shop"),
            Map.entry("gogo:history", "lists the lines typed in Gogo's own shell"),
            Map.entry("gogo:if", "runs a block if a condition holds"),
            Map.entry("gogo:new", "makes a Java object"),
            Map.entry("gogo:throw", "fails with a message"),
            Map.entry("gogo:try", "runs a block, and another if that fails"),
            Map.entry("gogo:while", "repeats a block while a condition holds"),
            Map.entry("gogo:not", "negates the result of a block"),
            Map.entry("gogo:set", "lists the variables"),
            Map.entry("gogo:sh", "is another name for gosh"),
            Map.entry("gogo:source", "runs a script file in this shell"),
            Map.entry("gogo:tac", "captures what is piped in, as text or in a file"),
            Map.entry("gogo:telnetd", "starts or stops a telnet server that asks for no login"),
            Map.entry("gogo:type", "shows which methods are behind a command"),
            Map.entry("gogo:until", "repeats a block until a condition holds"));

    static Command of(String scope, String name, Class<?> service) {
        return new Command(
                scope,
                name,
                Stream.of(service.getMethods())
                        .filter(method -> method.getName().equalsIgnoreCase(name))
                        .sorted(Comparator.comparingInt(Method::getParameterCount))
                        .toList());
    }

    String fullName() {
        return scope + ":" + name;
    }

    String summary() {
        return forms.stream()
                .flatMap(form -> Optional.ofNullable(form.getAnnotation(Descriptor.class)).stream())
                .map(Descriptor::value)
                .findFirst()
                .orElse(SUMMARIES.getOrDefault(fullName(), ""));
    }

    /** Each form with its options and arguments. */
    String details(String shownName) {
        StringJoiner text = new StringJoiner("\n\n").setEmptyValue(PrintableText.of(shownName + " - " + summary()));
        for (Method form : forms) {
            Descriptor descriptor = form.getAnnotation(Descriptor.class);
            List<String> lines = new ArrayList<>();
            lines.add(PrintableText.of(shownName + " - " + (descriptor == null ? summary() : descriptor.value())));
            lines.add(parameters(form).toString());
            text.add(String.join("\n", lines).stripTrailing());
        }
        return text.toString();
    }

    private static Table parameters(Method form) {
        Table table = new Table("  ");
        int position = 0;
        for (java.lang.reflect.Parameter parameter : form.getParameters()) {
            Descriptor descriptor = parameter.getAnnotation(Descriptor.class);
            String meaning = descriptor == null ? parameter.getType().getSimpleName() : descriptor.value();
            Parameter option = parameter.getAnnotation(Parameter.class);
            if (option != null) {
                boolean takesValue = option.presentValue().equals(Parameter.UNSPECIFIED);
                table.row(String.join(", ", option.names()) + (takesValue ? " VALUE" : ""), meaning);
            } else if (parameter.getType() != CommandSession.class) {
                position++;
                table.row(parameter.getType().isArray() ? "arguments" : "argument " + position, meaning);
            }
        }
        return table;
    }
}
