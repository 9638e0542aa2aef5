package dev.wabi.sessions.serial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AttributeSerializerTest {
    private final AttributeSerializer serializer = new AttributeSerializer(
            new Serializer(getClass().getClassLoader(), ClassOrigins.NONE), new AttributeLog("/shop"));
    private final List<String> dropped = new ArrayList<>();

    @Test
    void attributesShareAfterwardsExactlyWhatTheySharedBefore() {
        Random random = new Random(4);
        for (int round = 0; round < 100; round++) {
            List<StringBuilder> pool = IntStream.range(0, 8)
                    .mapToObj(i -> new StringBuilder("o" + i))
                    .toList();
            Map<String, Object> before = new HashMap<>();
            for (int i = 0; i < 6; i++) {
                before.put(
                        "a" + i,
                        random.ints(random.nextInt(3), 0, pool.size())
                                .mapToObj(pool::get)
                                .toArray());
            }
            Map<String, Object> after = carry(before);

            Map<String, Object> copies = new HashMap<>();
            assertThat(after).hasSameSizeAs(before);
            after.forEach((name, value) -> {
                assertThat(Arrays.toString((Object[]) value)).isEqualTo(Arrays.toString((Object[]) before.get(name)));
                for (Object object : (Object[]) value) {
                    assertThat(copies.computeIfAbsent(object.toString(), key -> object))
                            .isSameAs(object);
                }
            });
        }
    }

    @Test
    void whatCannotBeWrittenOrReadTakesNothingElseWithIt() {
        List<String> shared = new ArrayList<>(List.of("tea"));
        Object[] deep = {};
        for (int i = 0; i < 100_000; i++) {
            deep = new Object[] {deep};
        }
        Map<String, Object> after = carry(Map.of(
                "cart",
                shared,
                "unwritable",
                List.of(shared, new Object()),
                "tooDeep",
                deep,
                "unreadable",
                List.of(shared, new Unreadable())));

        assertThat(after).isEqualTo(Map.of("cart", shared));
        assertThat(dropped).containsExactlyInAnyOrder("unwritable", "tooDeep");
    }

    @Test
    void carriesProxiesAndPrimitiveTypes() {
        Object proxy = Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Greeter.class}, new Hello());
        Map<String, Object> after = carry(Map.of("proxy", proxy, "type", int.class));

        assertThat(((Greeter) after.get("proxy")).greet()).isEqualTo("hello");
        assertThat(after.get("type")).isEqualTo(int.class);
    }

    private Map<String, Object> carry(Map<String, Object> attributes) {
        Map<String, Object> carried = new HashMap<>();
        serializer.deserialise(serializer.serialise(attributes, dropped::add), carried::put);
        return carried;
    }

    interface Greeter {
        String greet();
    }

    private record Hello() implements InvocationHandler, Serializable {
        @Override
        public Object invoke(Object proxy, Method method, Object[] arguments) {
            return "hello";
        }
    }

    private static final class Unreadable implements Serializable {
        private void readObject(ObjectInputStream in) {
            throw new NoClassDefFoundError("Gone");
        }
    }
}
