package dev.wabi.security.login;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.security.User;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Login by the certificate that the client showed in the TLS handshake (SRV.12.5.4). */
final class CertificateLogin extends SessionLogin {
    CertificateLogin(Verifier verifier) {
        super(verifier, HttpServletRequest.CLIENT_CERT_AUTH);
    }

    @Override
    public @Nullable Caller authenticate(GuardedRequest request, HttpServletResponse response)
            throws IOException, LoginPostponed {
        if (!(request.getAttribute("javax.servlet.request.X509Certificate") instanceof X509Certificate[] chain)
                || chain.length == 0) {
            response.sendError(HttpServletResponse.SC_UNAUTHORIZED, "This resource needs a client certificate");
            return null;
        }
        User user = verifier.certificate(List.of(chain));
        if (user == null) {
            response.sendError(HttpServletResponse.SC_UNAUTHORIZED, "No user has this client certificate");
            return null;
        }
        return remember(request, user);
    }
}
