package dev.wabi.servlet4.async;

import dev.wabi.api.http.Exchange;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.response.Response;
import dev.wabi.dispatcher.session.SessionTracker;
import javax.servlet.ServletOutputStream;
import org.jspecify.annotations.Nullable;

/** The methods of a response that deal with non-blocking writes and trailers. */
public abstract class AsyncResponse extends Response {
    private @Nullable ResponseOutput output;

    protected AsyncResponse(Exchange exchange, AppContext context, SessionTracker session) {
        super(exchange, context, session);
    }

    @Override
    public ServletOutputStream getOutputStream() {
        ServletOutputStream body = super.getOutputStream();
        if (output == null) {
            output = new ResponseOutput(body);
        }
        return output;
    }
}
