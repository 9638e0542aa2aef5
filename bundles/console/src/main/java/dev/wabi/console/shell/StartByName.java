package dev.wabi.console.shell;

import java.util.ArrayList;
import java.util.List;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Function;
import org.osgi.framework.Bundle;

/**
 * Lets {@code start} take what {@code stop} takes: Gogo's own reads a symbolic name as a URL. It is a variable of the
 * session and no service, since it must still be there when this bundle has been stopped.
 */
final class StartByName implements Function {
    @Override
    public Object execute(CommandSession session, List<Object> arguments) throws Exception {
        if (!(session.get("felix:start") instanceof Function start)) {
            throw new IllegalStateException("Command not found: start");
        }
        List<Object> translated = new ArrayList<>();
        for (Object argument : arguments) {
            boolean isName =
                    argument instanceof Bundle || String.valueOf(argument).matches("(?!\\d+$)\\w[\\w.-]*");
            translated.add(isName ? Long.toString(find(session, argument).getBundleId()) : argument);
        }
        return start.execute(session, translated);
    }

    private static Bundle find(CommandSession session, Object name) {
        try {
            return name instanceof Bundle bundle ? bundle : (Bundle) session.convert(Bundle.class, name.toString());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("There is no bundle " + name + "; lb -s lists the symbolic names", e);
        }
    }
}
