package dev.wabi.naming.resource;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.FutureTask;
import javax.mail.Session;
import javax.mail.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class MailSessionsTest {
    @Test
    @Timeout(120)
    void theSessionLogsInWithItsPasswordAndDoesNotShowIt() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            FutureTask<String> login = new FutureTask<>(() -> acceptLogin(server));
            new Thread(login).start();
            Map<String, String> attributes = Map.of(
                    "mail.smtp.host", "127.0.0.1",
                    "mail.smtp.port", Integer.toString(server.getLocalPort()),
                    "mail.smtp.localhost", "client",
                    "mail.smtp.auth", "true",
                    "mail.smtp.user", "ann",
                    "password", "secret");
            Session session = (Session) MailSessions.make(attributes, getClass().getClassLoader());

            Transport transport = session.getTransport();
            transport.connect();
            transport.close();

            assertThat(login.get()).endsWith("\0ann\0secret");
            assertThat(session.getProperties()).doesNotContainValue("secret");
        }
    }

    private static String acceptLogin(ServerSocket server) throws IOException {
        try (Socket client = server.accept()) {
            BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII));
            PrintStream out = new PrintStream(client.getOutputStream(), true, US_ASCII);
            out.print("220 ready\r\n");
            in.readLine();
            out.print("250-hello\r\n250 AUTH PLAIN\r\n");
            String credentials = in.readLine().substring("AUTH PLAIN ".length());
            out.print("235 welcome\r\n");
            in.readLine();
            out.print("221 bye\r\n");
            return new String(Base64.getDecoder().decode(credentials), US_ASCII);
        }
    }
}
