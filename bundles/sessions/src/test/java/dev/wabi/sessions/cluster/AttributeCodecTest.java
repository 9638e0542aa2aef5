package dev.wabi.sessions.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.session.SessionHost;
import dev.wabi.sessions.serial.ClassOrigins;
import dev.wabi.sessions.serial.ReadLimits;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class AttributeCodecTest {
    private final AttributeCodec generous = codec(new ReadLimits(1 << 20, 200, null));

    @Test
    void refusesWhatIsTooLargeInBothDirections() throws IOException {
        AttributeCodec strict = codec(new ReadLimits(1000, 200, null));

        assertThatThrownBy(() -> strict.encode(new byte[1000])).hasMessageContaining("sessions.maxAttributeBytes");
        assertThat(strict.decodeOrReport("a", generous.encode(new byte[1000]))).isNull();
        assertThat(strict.decodeOrReport("a", generous.encode(new byte[900]))).isEqualTo(new byte[900]);
    }

    @Test
    void refusesAnArrayThatClaimsMoreThanItHasBeforeAllocatingIt() throws IOException {
        byte[] stored = generous.encode(new long[0]);
        ByteBuffer.wrap(stored).putInt(stored.length - Integer.BYTES, Integer.MAX_VALUE);

        assertThat(generous.decodeOrReport("a", stored)).isNull();
    }

    @Test
    void refusesDeepNestingAndFilteredClasses() throws IOException {
        AttributeCodec strict =
                codec(new ReadLimits(1000, 3, ObjectInputFilter.Config.createFilter("!java.util.TreeMap")));

        assertThat(strict.decodeOrReport("a", strict.encode(new Object[][][] {{{}}})))
                .isNotNull();
        assertThat(strict.decodeOrReport("a", strict.encode(new Object[][][][] {{{{}}}})))
                .isNull();
        assertThat(strict.decodeOrReport("a", strict.encode(new Object[] {new HashMap<>()})))
                .isNotNull();
        assertThat(strict.decodeOrReport("a", strict.encode(new Object[] {new TreeMap<>()})))
                .isNull();
    }

    @Test
    void damagedBytesGiveAValueOrNoneButNeverAnException() throws IOException {
        byte[] whole = generous.encode(new HashMap<>(Map.of("a", new int[] {1}, "b", new ArrayList<>(List.of("c")))));
        Random random = new Random(8);
        int refused = 0;
        for (int round = 0; round < 500; round++) {
            byte[] damaged = whole.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            refused += generous.decodeOrReport("a", damaged) == null ? 1 : 0;
        }
        assertThat(refused).isPositive();
    }

    private static AttributeCodec codec(ReadLimits limits) {
        ClassLoader loader = AttributeCodecTest.class.getClassLoader();
        SessionHost app = (SessionHost) Proxy.newProxyInstance(
                loader,
                new Class<?>[] {SessionHost.class},
                (proxy, method, arguments) -> method.getName().equals("classLoader") ? loader : "/shop");
        return new AttributeCodec(app, limits, ClassOrigins.NONE);
    }
}
