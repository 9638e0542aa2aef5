package dev.wabi.jsp.jasper6;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import javax.servlet.ServletResponse;

/** Lets a page that has taken the output stream end as on Jasper 9, and not with an error over its last line break. */
public final class WriterHooks {
    private WriterHooks() {}

    /** The writer over the stream is flushed only if the page asks for it, so a download gets no template text. */
    public static PrintWriter getWriter(ServletResponse response) throws IOException {
        try {
            return response.getWriter();
        } catch (IllegalStateException streamTaken) {
            return new PrintWriter(new OutputStreamWriter(response.getOutputStream(), response.getCharacterEncoding()));
        }
    }
}
