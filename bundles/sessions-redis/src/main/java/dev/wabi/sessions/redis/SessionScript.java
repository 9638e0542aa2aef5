package dev.wabi.sessions.redis;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Connection;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisNoScriptException;

/** Calls {@code sessions.lua}, and sends its text only to a server that does not know it. */
final class SessionScript {
    private static final byte[] TEXT = read();
    private static final String DIGEST = sha1(TEXT);

    private SessionScript() {}

    /** @param prefix what the keys that the operation uses start with */
    record Call(String prefix, String operation, List<?> arguments) {}

    /** Returns a reply for each call, which for one that has failed is the exception. If all have, that is thrown. */
    static List<?> run(Connection connection, List<Call> calls) {
        List<?> replies = (List<?>) evaluate(connection, calls);
        if (replies.get(0) instanceof JedisDataException refusal
                && replies.stream().allMatch(JedisDataException.class::isInstance)) {
            throw refusal;
        }
        return replies;
    }

    private static Object evaluate(Connection connection, List<Call> calls) {
        try {
            return connection.executeCommand(
                    withCalls(new CommandArguments(Protocol.Command.EVALSHA).add(DIGEST), calls));
        } catch (JedisNoScriptException e) {
            return connection.executeCommand(withCalls(new CommandArguments(Protocol.Command.EVAL).add(TEXT), calls));
        }
    }

    private static CommandArguments withCalls(CommandArguments command, List<Call> calls) {
        command.add(1).add(calls.get(0).prefix() + "expiry");
        for (Call call : calls) {
            command.add(call.prefix())
                    .add(call.operation())
                    .add(call.arguments().size());
            command.addObjects(call.arguments());
        }
        return command;
    }

    static String text(@Nullable Object reply) {
        return reply instanceof byte[] bytes ? new String(bytes, StandardCharsets.UTF_8) : String.valueOf(reply);
    }

    /** The only digest that Redis has. It tells values apart, and guards no secret. */
    static String sha1(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] read() {
        try (InputStream in = SessionScript.class.getResourceAsStream("sessions.lua")) {
            return Objects.requireNonNull(in, "sessions.lua").readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
