package dev.wabi.naming.resource;

import java.util.List;
import java.util.Map;
import java.util.Properties;

/** Makes a {@code javax.mail.Session} from the JavaMail that the app sees. */
final class MailSessions {
    private MailSessions() {}

    static Object make(Map<String, String> given, ClassLoader app) throws ReflectiveOperationException {
        Properties properties = new Properties();
        properties.putAll(given);
        properties.remove("password");
        properties.putIfAbsent("mail.smtp.host", given.getOrDefault("mail.host", "localhost"));
        properties.putIfAbsent("mail.transport.protocol", "smtp");
        Class<?> sessionType = Class.forName("javax.mail.Session", true, app);
        Object session = sessionType.getMethod("getInstance", Properties.class).invoke(null, properties);
        String password = given.get("password");
        if (password == null) {
            return session;
        }
        // An Authenticator would have to be a subclass in the app's loader, so the session is told the password
        // instead.
        Class<?> urlType = Class.forName("javax.mail.URLName", true, app);
        Class<?> loginType = Class.forName("javax.mail.PasswordAuthentication", true, app);
        for (String protocol : List.of("smtp", "smtps", "imap", "imaps", "pop3", "pop3s")) {
            String host = properties.getProperty("mail." + protocol + ".host", given.get("mail.host"));
            String user = given.getOrDefault("mail." + protocol + ".user", given.get("mail.user"));
            if (user != null) {
                Object url = urlType.getConstructor(
                                String.class, String.class, int.class, String.class, String.class, String.class)
                        .newInstance(protocol, host, -1, null, user, null);
                Object login =
                        loginType.getConstructor(String.class, String.class).newInstance(user, password);
                sessionType
                        .getMethod("setPasswordAuthentication", urlType, loginType)
                        .invoke(session, url, login);
            }
        }
        return session;
    }
}
