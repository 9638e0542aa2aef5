package dev.wabi.whiteboard.binding;

import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.instance.ServiceInstance;
import dev.wabi.whiteboard.service.Claim;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a service stands in one context. One that has won some of its claims and lost others has two of these.
 *
 * @param context null if it is in none
 * @param claims those that it has, or if it is rejected, those that it does not get
 * @param instance null if it is rejected, or still starting
 */
public record ServiceState(
        WhiteboardService service,
        @Nullable ActiveContext context,
        List<Claim> claims,
        @Nullable ServiceInstance instance,
        @Nullable Rejection rejection) {
    public List<String> claimed(Claim.Type type) {
        return Claim.values(claims, type);
    }
}
