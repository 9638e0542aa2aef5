package dev.wabi.manager.access;

import dev.wabi.manager.apps.Refusal;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/**
 * A browser sends a login that it remembers with any request to the manager, whichever page has caused that. These tell
 * such requests from those that the user meant.
 */
public final class CrossSite {
    /** No form can send a header, and a script of another origin needs a consent that the manager never gives. */
    private static final String PAGE_HEADER = "X-Wabi-Manager";

    private CrossSite() {}

    public static void requireOwnScript(HttpServletRequest request) throws Refusal {
        String site = request.getHeader("Sec-Fetch-Site");
        if (request.getHeader(PAGE_HEADER) == null || (site != null && !site.equals("same-origin"))) {
            throw new Refusal(HttpServletResponse.SC_FORBIDDEN, "Only the manager's own page may ask for this");
        }
    }

    /**
     * The text protocol makes changes by GET, so a mere image could. The address bar may only read: another site's
     * address that is opened there can redirect to the manager.
     */
    public static void requireNoWebPage(HttpServletRequest request, boolean onlyReads) throws Refusal {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null ? !(onlyReads && site.equals("none")) : mayComeFromWebPage(request)) {
            throw new Refusal(
                    HttpServletResponse.SC_FORBIDDEN,
                    "The text protocol is for programs; in a browser, use the manager's page");
        }
    }

    /** Over plain HTTP to another machine a browser sends no Sec-Fetch-Site, and a page can suppress the Referer. */
    private static boolean mayComeFromWebPage(HttpServletRequest request) {
        // PowerShell also calls itself Mozilla, but names no language.
        boolean browser = String.valueOf(request.getHeader("User-Agent")).startsWith("Mozilla/")
                && request.getHeader("Accept-Language") != null;
        return browser || request.getHeader("Origin") != null || request.getHeader("Referer") != null;
    }
}
