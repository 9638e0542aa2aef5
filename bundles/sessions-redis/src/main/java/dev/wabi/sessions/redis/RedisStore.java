package dev.wabi.sessions.redis;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.session.SessionStore;
import dev.wabi.api.session.SessionUnavailableException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisDataException;

/** The operations are those of {@code sessions.lua}, which describes the keys. */
final class RedisStore implements SessionStore {
    private static final int FORMAT_VERSION = 1;
    private static final int FIRST_VALUE = 4;
    private static final String FIRST_CURSOR = "0";
    private static final String INDEX_SUFFIX = ":expiry";
    /** Redis serves nobody else while a script runs. */
    private static final int IDS_PER_CALL = 500;

    private static final Set<String> BATCHED = Set.of("create", "load", "update");
    private static final int MAX_BATCHED_BYTES = 64 * 1024;

    private final RedisConnections redis;
    private final String prefix;
    private final Batcher<SessionScript.Call> batcher;

    RedisStore(RedisConnections redis, String cluster) {
        this.redis = redis;
        this.prefix = keyPrefix(cluster);
        this.batcher = new Batcher<>(this::send);
    }

    static String keyPrefix(String cluster) {
        return "wabi:v" + FORMAT_VERSION + ":" + cluster + ":";
    }

    @Override
    public @Nullable Snapshot create(String contextPath, String id, int timeoutSeconds, int maxSessions) {
        return snapshot(run(contextPath, "create", List.of(id, timeoutSeconds, maxSessions)));
    }

    @Override
    public @Nullable Snapshot load(String contextPath, String id, int maxValueBytes) {
        return snapshot(run(contextPath, "load", List.of(id, maxValueBytes)));
    }

    @Override
    public boolean update(String contextPath, String id, List<Change> changes, @Nullable Integer timeoutSeconds) {
        List<Object> arguments = new ArrayList<>(List.of(id, Objects.toString(timeoutSeconds, "")));
        for (Change change : changes) {
            arguments.add(change.value() == null ? "remove" : "set");
            arguments.add(change.name());
            arguments.add(change.value() == null ? "" : change.value());
            arguments.add(change.expected() == null ? "" : SessionScript.sha1(change.expected()));
        }
        return number(run(contextPath, "update", arguments)) == 1;
    }

    @Override
    public void visited(String contextPath, List<Visit> visits) {
        List<Object> arguments = new ArrayList<>();
        visits.forEach(visit -> arguments.addAll(
                List.of(visit.id(), visit.arrivedMillisAgo(), visit.endedMillisAgo(), visit.unseen() ? 1 : 0)));
        run(contextPath, "visited", arguments);
    }

    @Override
    public boolean rename(String contextPath, String id, String newId) {
        return number(run(contextPath, "rename", List.of(id, newId))) == 1;
    }

    @Override
    public @Nullable Snapshot remove(String contextPath, String id, int maxValueBytes) {
        return snapshot(run(contextPath, "remove", List.of(id, maxValueBytes)));
    }

    @Override
    public @Nullable Snapshot removeExpired(String contextPath, int maxValueBytes) {
        return snapshot(run(contextPath, "removeExpired", List.of(maxValueBytes)));
    }

    @Override
    public int count(String contextPath) {
        return (int) number(run(contextPath, "count", List.of()));
    }

    @Override
    public Map<String, Duration> idleTimes(String contextPath) {
        Map<String, Duration> times = new HashMap<>();
        for (List<?> some : idsInBatches(contextPath)) {
            List<?> reply = (List<?>) run(contextPath, "idle", some);
            for (int i = 0; i < reply.size(); i += 2) {
                times.put(SessionScript.text(reply.get(i)), Duration.ofMillis(number(reply.get(i + 1))));
            }
        }
        return times;
    }

    @Override
    public Set<String> contextPaths() {
        Set<String> paths = new HashSet<>();
        String cursor = FIRST_CURSOR;
        do {
            CommandArguments scan = new CommandArguments(Protocol.Command.SCAN)
                    .addObjects(cursor, "MATCH", prefix + "/*" + INDEX_SUFFIX, "COUNT", IDS_PER_CALL);
            List<?> reply = (List<?>) redis.call(connection -> connection.executeCommand(scan));
            cursor = SessionScript.text(reply.get(0));
            for (Object found : (List<?>) reply.get(1)) {
                String key = SessionScript.text(found);
                String path = key.substring(prefix.length(), key.length() - INDEX_SUFFIX.length());
                paths.add(ContextPaths.parse(URLDecoder.decode(path, StandardCharsets.UTF_8)));
            }
        } while (!cursor.equals(FIRST_CURSOR));
        return paths;
    }

    @Override
    public int expireWhere(String contextPath, String name, Predicate<byte[]> test) {
        int count = 0;
        for (List<?> some : idsInBatches(contextPath)) {
            List<Object> arguments = new ArrayList<>(List.of(name));
            arguments.addAll(some);
            List<?> reply = (List<?>) run(contextPath, "values", arguments);
            for (int i = 0; i < reply.size(); i += 2) {
                if (test.test((byte[]) reply.get(i + 1))) {
                    count += (int) number(run(contextPath, "expire", List.of(reply.get(i))));
                }
            }
        }
        return count;
    }

    private List<List<?>> idsInBatches(String contextPath) {
        List<?> ids = (List<?>) run(contextPath, "ids", List.of());
        List<List<?>> batches = new ArrayList<>();
        for (int from = 0; from < ids.size(); from += IDS_PER_CALL) {
            batches.add(ids.subList(from, Math.min(ids.size(), from + IDS_PER_CALL)));
        }
        return batches;
    }

    private Object run(String contextPath, String operation, List<?> arguments) {
        String app = prefix
                + URLEncoder.encode(ContextPaths.display(contextPath), StandardCharsets.UTF_8)
                        .replace("%2F", "/") + ":";
        SessionScript.Call call = new SessionScript.Call(app, operation, arguments);
        Object reply =
                isBatched(call) ? batcher.call(call) : send(List.of(call)).get(0);
        if (reply instanceof JedisDataException refusal) {
            throw new SessionUnavailableException(redis.describe(refusal), refusal);
        }
        return reply;
    }

    private List<?> send(List<SessionScript.Call> calls) {
        return redis.call(connection -> SessionScript.run(connection, calls));
    }

    /** A large call would delay the others. After a removal, a full Redis would let the others write. */
    private static boolean isBatched(SessionScript.Call call) {
        long bytes = 0;
        for (Object argument : call.arguments()) {
            bytes += argument instanceof byte[] value ? value.length : 0;
        }
        return bytes <= MAX_BATCHED_BYTES && BATCHED.contains(call.operation());
    }

    private static @Nullable Snapshot snapshot(Object reply) {
        if (!(reply instanceof List<?> parts)) {
            return null;
        }
        Map<String, byte[]> values = new HashMap<>();
        for (int i = FIRST_VALUE; i < parts.size(); i += 2) {
            values.put(SessionScript.text(parts.get(i)), (byte[]) parts.get(i + 1));
        }
        return new Snapshot(
                SessionScript.text(parts.get(0)),
                number(parts.get(1)),
                number(parts.get(2)),
                (int) number(parts.get(3)),
                values);
    }

    private static long number(Object reply) {
        return (Long) reply;
    }
}
