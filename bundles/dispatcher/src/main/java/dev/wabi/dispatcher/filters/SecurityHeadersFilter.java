package dev.wabi.dispatcher.filters;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Sets the headers against downgrades from HTTPS, framing and the sniffing of types. */
final class SecurityHeadersFilter implements Filter {
    private final Map<String, String> headers = new LinkedHashMap<>();
    private @Nullable String transportSecurity;

    @Override
    public void init(FilterConfig config) throws ServletException {
        FilterParameters given = new FilterParameters(config);
        String policy = "max-age=" + Math.max(0, Long.parseLong(given.take("hstsMaxAgeSeconds", "-?\\d{1,10}", "0")))
                + (given.takeFlag("hstsIncludeSubDomains", false) ? ";includeSubDomains" : "")
                + (given.takeFlag("hstsPreload", false) ? ";preload" : "");
        transportSecurity = given.takeFlag("hstsEnabled", true) ? policy : null;
        String framing = given.take("antiClickJackingOption", "DENY|SAMEORIGIN|ALLOW-FROM", "DENY")
                .toUpperCase(Locale.ROOT);
        String framer = given.take("antiClickJackingUri", "\\S*", "");
        if (given.takeFlag("antiClickJackingEnabled", true)) {
            headers.put("X-Frame-Options", framing.equals("ALLOW-FROM") ? framing + " " + framer : framing);
        }
        if (given.takeFlag("blockContentTypeSniffingEnabled", true)) {
            headers.put("X-Content-Type-Options", "nosniff");
        }
        if (given.takeFlag("xssProtectionEnabled", false)) {
            headers.put("X-XSS-Protection", "1; mode=block");
        }
        given.requireAllTaken();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletResponse http = (HttpServletResponse) response;
        if (transportSecurity != null && request.isSecure()) {
            http.setHeader("Strict-Transport-Security", transportSecurity);
        }
        headers.forEach(http::setHeader);
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {}
}
