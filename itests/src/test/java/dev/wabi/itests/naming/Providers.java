package dev.wabi.itests.naming;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Hashtable;
import java.util.Map;
import javax.naming.Context;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.naming.spi.InitialContextFactory;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Uses a JNDI provider of the app's own, and the JDK's LDAP provider against a socket that only listens. */
public class Providers extends HttpServlet implements InitialContextFactory {
    @Override
    public Context getInitialContext(Hashtable<?, ?> environment) {
        return (Context) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Context.class},
                (proxy, method, names) -> "own " + names[0]);
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        try (ServerSocket directory = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            Context ldap = new InitialContext(new Hashtable<>(Map.of(
                    Context.INITIAL_CONTEXT_FACTORY,
                    "com.sun.jndi.ldap.LdapCtxFactory",
                    Context.PROVIDER_URL,
                    "ldap://127.0.0.1:" + directory.getLocalPort() + "/o=shop",
                    "java.naming.ldap.version",
                    "3")));
            response.getWriter().print(new InitialContext().lookup("queue") + ", " + ldap.getNameInNamespace());
            ldap.close();
        } catch (NamingException failure) {
            throw new ServletException(failure);
        }
    }
}
