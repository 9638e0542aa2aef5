package dev.wabi.jsp.engine;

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
 * Lets a page fail when it cannot have its session. Jasper's pages swallow whatever is thrown before they have a
 * context, and would answer an empty 200 where the store is down or the app has too many sessions. So the page is
 * skipped, and the failure is thrown from the release in its {@code finally} block.
 */
final class PageContextFactory extends JspFactoryImpl {
    private static final ThreadLocal<RuntimeException> NO_SESSION = new ThreadLocal<>();

    @Override
    public PageContext getPageContext(
            Servlet servlet,
            ServletRequest request,
            ServletResponse response,
            @Nullable String errorPage,
            boolean needsSession,
            int bufferSize,
            boolean autoFlush) {
        if (needsSession && request instanceof HttpServletRequest http) {
            try {
                http.getSession();
            } catch (RuntimeException e) {
                if (!(servlet instanceof JspPage)) {
                    throw e;
                }
                NO_SESSION.set(e);
                PageContextFactory.<RuntimeException>throwUnchecked(new SkipPageException());
            }
        }
        return super.getPageContext(servlet, request, response, errorPage, needsSession, bufferSize, autoFlush);
    }

    @Override
    public void releasePageContext(@Nullable PageContext context) {
        if (context != null) {
            super.releasePageContext(context);
            return;
        }
        RuntimeException failure = NO_SESSION.get();
        NO_SESSION.remove();
        if (failure != null) {
            throw failure;
        }
    }

    @SuppressWarnings("unchecked")
    private static <T extends Exception> void throwUnchecked(Exception exception) throws T {
        throw (T) exception;
    }
}
