package dev.wabi.naming.jvm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.naming.tree.Node;
import dev.wabi.naming.tree.TreeContext;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URL;
import java.net.URLClassLoader;
import java.rmi.registry.LocateRegistry;
import java.rmi.registry.Registry;
import java.rmi.server.UnicastRemoteObject;
import java.util.Collections;
import java.util.Hashtable;
import java.util.Map;
import javax.naming.Binding;
import javax.naming.CompositeName;
import javax.naming.Context;
import javax.naming.ContextNotEmptyException;
import javax.naming.InitialContext;
import javax.naming.LinkRef;
import javax.naming.NameAlreadyBoundException;
import javax.naming.NameClassPair;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.naming.NoInitialContextException;
import javax.naming.NotContextException;
import javax.naming.OperationNotSupportedException;
import javax.naming.directory.InitialDirContext;
import javax.naming.ldap.InitialLdapContext;
import javax.naming.ldap.ManageReferralControl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JndiHookTest {
    private final ClassLoader outside = Thread.currentThread().getContextClassLoader();
    private final ClassLoader app = new URLClassLoader(new URL[0], null);

    @BeforeEach
    void enterApp() throws NamingException {
        Node.Folder mail = new Node.Folder(false);
        mail.children().put("port", Node.Leaf.of(25));
        Node.Folder environment = new Node.Folder(false);
        environment.children().put("mail", mail);
        JndiHook.table().put(app, TreeContext.initial(environment));
        Thread.currentThread().setContextClassLoader(new URLClassLoader(new URL[0], app));
    }

    @AfterEach
    void leaveApp() throws NamingException {
        Thread.currentThread().setContextClassLoader(outside);
        JndiHook.table().remove(app);
    }

    @Test
    void everySpellingOfANameFindsIt() throws NamingException {
        Context initial = new InitialContext();
        Context mail = (Context) ((Context) initial.lookup("java:comp")).lookup("env/mail/");

        assertThat(initial.lookup("java:/comp/env/mail/port")).isEqualTo(25);
        assertThat(initial.lookup(new CompositeName("java:comp/env/mail/port"))).isEqualTo(25);
        assertThat(mail.lookup("port")).isEqualTo(25);
        assertThat(mail.getNameInNamespace()).isEqualTo("java:comp/env/mail");
        assertThat(Collections.list(initial.list("java:comp/env")))
                .extracting(NameClassPair::getName)
                .containsExactly("mail");
        assertThat(Collections.list(mail.listBindings("")))
                .extracting(Binding::getObject)
                .containsExactly(25);
        assertThatThrownBy(() -> mail.lookup("host"))
                .isInstanceOf(NameNotFoundException.class)
                .hasMessageContaining("java:comp/env/mail/host");
        assertThatThrownBy(() -> mail.lookup("port/x")).isInstanceOf(NotContextException.class);
    }

    @Test
    void onlyNamesOutsideJavaCanBeBound() throws NamingException {
        Context initial = new InitialContext();
        Context mail = (Context) initial.lookup("java:comp/env/mail");
        assertThatThrownBy(() -> mail.rebind("port", 1)).isInstanceOf(OperationNotSupportedException.class);
        assertThatThrownBy(() -> initial.unbind("java:comp/env")).isInstanceOf(OperationNotSupportedException.class);

        initial.createSubcontext("own").bind("a", new LinkRef("java:comp/env/mail/port"));
        initial.rename("own/a", "own/b");
        assertThat(new InitialContext().lookup("own/b")).isEqualTo(25);
        assertThatThrownBy(() -> initial.bind("own/b", 1)).isInstanceOf(NameAlreadyBoundException.class);
        assertThatThrownBy(() -> initial.destroySubcontext("own")).isInstanceOf(ContextNotEmptyException.class);
        initial.unbind("own/b");
        initial.destroySubcontext("own");
        assertThat(initial.list("").hasMore()).isFalse();
    }

    @Test
    void codeOutsideAnAppHasNoContext() {
        Thread.currentThread().setContextClassLoader(outside);

        assertThatThrownBy(() -> new InitialContext().lookup("java:comp/env"))
                .isInstanceOf(NoInitialContextException.class);
        assertThatThrownBy(() -> new InitialContext(provider("no.Such", "x")))
                .hasMessage("Cannot instantiate class: no.Such");
    }

    @Test
    void theLdapProviderStillWorks() throws Exception {
        try (ServerSocket directory = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            Hashtable<String, String> environment = provider(
                    "com.sun.jndi.ldap.LdapCtxFactory", "ldap://127.0.0.1:" + directory.getLocalPort() + "/o=shop");
            // With this version an anonymous client connects, and sends nothing that would need an answer.
            environment.put("java.naming.ldap.version", "3");
            InitialLdapContext ldap = new InitialLdapContext(environment, null);

            assertThat(ldap.getNameInNamespace()).isEqualTo("o=shop");
            assertThat(ldap.getRequestControls()[0].getID()).isEqualTo(ManageReferralControl.OID);
            assertThat(ldap.lookup("java:comp/env/mail/port")).isEqualTo(25);
            ldap.close();
        }
        assertThatThrownBy(() -> new InitialDirContext().getAttributes("x")).isInstanceOf(NotContextException.class);
    }

    @Test
    void theRmiProviderStillWorksByUrlAndByFactory() throws Exception {
        System.setProperty("java.rmi.server.hostname", "127.0.0.1");
        ServerSocket socket = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        Registry registry = LocateRegistry.createRegistry(0, null, port -> socket);
        try {
            registry.bind("thing", LocateRegistry.getRegistry("127.0.0.1", socket.getLocalPort()));
            String url = "rmi://127.0.0.1:" + socket.getLocalPort();
            Thread.currentThread().setContextClassLoader(outside);

            assertThat(new InitialContext().list(url).next().getName()).isEqualTo("thing");
            assertThat(new InitialContext(provider("com.sun.jndi.rmi.registry.RegistryContextFactory", url))
                            .list("")
                            .next()
                            .getName())
                    .isEqualTo("thing");
        } finally {
            UnicastRemoteObject.unexportObject(registry, true);
        }
    }

    private static Hashtable<String, String> provider(String factory, String url) {
        return new Hashtable<>(Map.of(Context.INITIAL_CONTEXT_FACTORY, factory, Context.PROVIDER_URL, url));
    }
}
