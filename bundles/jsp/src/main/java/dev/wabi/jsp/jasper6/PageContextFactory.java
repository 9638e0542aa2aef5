package dev.wabi.jsp.jasper6;

import dev.wabi.jsp.jasper.JasperEngine;
import javax.servlet.Servlet;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.jsp.JspPage;
import javax.servlet.jsp.PageContext;
import javax.servlet.jsp.SkipPageException;
import org.apache.jasper.runtime.JspFactoryImpl;
import org.jspecify.annotations.Nullable;

/**
 * Lets a page fail when it cannot have its context. Jasper's pages swallow whatever is thrown before they have one, and
 * would answer an empty 200 where the session store is down or the heap is full. So the page is skipped, and the
 * failure is thrown from the release in its {@code finally} block.
 */
final class PageContextFactory extends JspFactoryImpl {
    private static final ThreadLocal<Throwable> FAILURE = new ThreadLocal<>();

    @Override
    public PageContext getPageContext(
            Servlet servlet,
            ServletRequest request,
            ServletResponse response,
            @Nullable String errorPage,
            boolean needsSession,
            int bufferSize,
            boolean autoFlush) {
        try {
            if (needsSession && request instanceof HttpServletRequest http) {
                http.getSession();
            }
            PageContext context =
                    super.getPageContext(servlet, request, response, errorPage, needsSession, bufferSize, autoFlush);
            if (context == null) {
                throw new IllegalStateException("The page's context cannot be made; the server's log says why");
            }
            return context;
        } catch (RuntimeException | Error e) {
            if (!(servlet instanceof JspPage)) {
                throw e;
            }
            FAILURE.set(e);
            throw PageContextFactory.<RuntimeException>throwUnchecked(new SkipPageException());
        }
    }

    @Override
    public void releasePageContext(@Nullable PageContext context) {
        if (context == null) {
            Throwable failure = FAILURE.get();
            FAILURE.remove();
            if (failure != null) {
                throw PageContextFactory.<RuntimeException>throwUnchecked(failure);
            }
        } else if (context.getOut().getBufferSize() > JasperEngine.MAX_POOLED_BUFFER) {
            context.release();
        } else {
            super.releasePageContext(context);
        }
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> RuntimeException throwUnchecked(Throwable failure) throws T {
        throw (T) failure;
    }
}
