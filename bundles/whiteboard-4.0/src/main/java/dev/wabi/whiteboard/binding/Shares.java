package dev.wabi.whiteboard.binding;

import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.service.Claim;
import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Who gets which pattern, error and name: in each context, the highest ranked of those that claim it. */
final class Shares {
    private final Map<ActiveContext, Map<Claim, Binding>> holders = new HashMap<>();
    private final Map<Binding, List<Claim>> won = new LinkedHashMap<>();

    /** @param rivals in ranking order */
    Shares(Stream<Binding> rivals) {
        rivals.forEachOrdered(this::place);
    }

    /** Those that claim nothing or have won something, in ranking order. */
    Set<Binding> used() {
        return won.keySet();
    }

    List<Claim> wonBy(Binding binding) {
        return won.getOrDefault(binding, List.of());
    }

    /** The claims that went to others. A range of statuses loses only to another range (140.4.2). */
    Map<Claim, WhiteboardService> lostBy(Binding binding) {
        Map<Claim, WhiteboardService> lost = new LinkedHashMap<>();
        for (Claim claim : binding.service().claims()) {
            Binding holder = holders.getOrDefault(binding.context(), Map.of()).get(claim);
            if (holder != null && holder != binding && (!isOfRange(claim, binding) || isOfRange(claim, holder))) {
                lost.put(claim, holder.service());
            }
        }
        return lost;
    }

    private void place(Binding binding) {
        Map<Claim, Binding> taken = holders.computeIfAbsent(binding.context(), first -> new HashMap<>());
        List<Claim> claims = binding.service().claims();
        List<Claim> free =
                claims.stream().filter(claim -> !taken.containsKey(claim)).toList();
        if (claims.isEmpty() || !free.isEmpty()) {
            won.put(binding, free);
            free.forEach(claim -> taken.put(claim, binding));
            if (binding.service().role() instanceof Role.OfServlet servlet && servlet.name() != null) {
                taken.putIfAbsent(new Claim(Claim.Type.SERVLET_NAME, servlet.name()), binding);
            }
        }
    }

    private static boolean isOfRange(Claim claim, Binding binding) {
        return claim.type() == Claim.Type.ERROR
                && binding.service().role() instanceof Role.OfServlet servlet
                && !servlet.errorPages().contains(claim.value());
    }
}
