package dev.wabi.connector.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.api.http.Origin;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProxiesTest {
    private static final ClientInfo PROXY =
            new ClientInfo(new InetSocketAddress("10.0.0.1", 1), new Origin("http", "inner", 80));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            auto        | Other: x                                                              | 10.0.0.1 http://inner
            auto        | X-Forwarded-For: 192.0.2.1 & X-Forwarded-Proto: HTTPS                 | 192.0.2.1 https://inner
            auto        | X-Forwarded-For: 198.51.100.6, 192.0.2.1, 10.9.9.9                    | 192.0.2.1 http://inner
            auto        | X-Forwarded-For: 10.1.1.1 & X-Forwarded-For: 192.0.2.1:50             | 192.0.2.1 http://inner
            auto        | X-Forwarded-For: 2001:db8::7                                          | 2001:db8::7 http://inner
            auto        | X-Forwarded-For: 192.0.2.1, localhost                                 | 10.0.0.1 http://inner
            auto        | X-Forwarded-For: 192.0.2.1 & X-Forwarded-Proto: https, http           | 192.0.2.1 http://inner
            auto        | X-Forwarded-For: 192.0.2.1, 10.9.9.9 & X-Forwarded-Proto: https, http | 192.0.2.1 https://inner
            auto        | X-Forwarded-Host: shop & X-Forwarded-Port: 8443                       | 10.0.0.1 http://shop:8443
            auto        | X-Forwarded-Host: a/b & X-Forwarded-Port: x & X-Forwarded-Proto: ftp  | 10.0.0.1 http://inner
            auto        | Forwarded: For="[2001:db8::7]:4711";proto=https;host="shop:444"       | 2001:db8::7 https://shop:444
            auto        | Forwarded: for="10.1.1.1;host=evil, for=192.0.2.1                     | 192.0.2.1 http://inner
            auto        | Forwarded: for=192.0.2.1, for=_hidden;proto=https                     | 10.0.0.1 https://inner
            auto        | Forwarded: for=198.51.100.6;host=evil & X-Forwarded-For: 192.0.2.1    | 192.0.2.1 http://inner
            forwarded   | Forwarded: for=192.0.2.1 & X-Forwarded-For: 198.51.100.6              | 192.0.2.1 http://inner
            x-forwarded | Forwarded: for=198.51.100.6                                           | 10.0.0.1 http://inner
            """)
    void findsTheClient(String family, String lines, String expected) throws Exception {
        HttpHeaders headers = new DefaultHttpHeaders();
        for (String line : lines.split(" & ")) {
            headers.add(line.split(": ", 2)[0], line.split(": ", 2)[1]);
        }
        ClientInfo client = new Proxies("10.0.0.0/8", family).behind(PROXY, headers);
        assertThat(NetUtil.toAddressString(client.address().getAddress()) + " "
                        + client.origin().url())
                .isEqualTo(expected);
    }

    @Test
    void nothingThatAClientPutsFirstChangesWhatTheProxySays() throws Exception {
        Random random = new Random(7239);
        List<String> parts = List.of("for=", "host=", "proto=https", "10.0.0.2", "\"", ",", ";", "=", "\\", "[", "x");
        Proxies proxies = new Proxies("10.0.0.0/8", "auto");
        for (int i = 0; i < 3000; i++) {
            String forged = random.ints(random.nextInt(9), 0, parts.size())
                    .mapToObj(parts::get)
                    .collect(Collectors.joining());
            HttpHeaders headers = i % 2 == 0
                    ? new DefaultHttpHeaders().add("Forwarded", forged + ", for=192.0.2.1")
                    : new DefaultHttpHeaders().add("X-Forwarded-For", forged + ", 192.0.2.1");
            assertThat(proxies.behind(PROXY, headers))
                    .as(forged)
                    .isEqualTo(new ClientInfo(new InetSocketAddress("192.0.2.1", 0), PROXY.origin()));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "172.16.0.1, true",
        "172.31.255.255, true",
        "172.32.0.0, false",
        "::1, true",
        "::2, false",
        "fd12::1, true",
        "0.0.0.1, false"
    })
    void matchesRanges(String address, boolean trusted) throws Exception {
        assertThat(new Proxies("172.16.0.0/12, ::1,fc00::/7", "auto").trusts(InetAddress.getByName(address)))
                .isEqualTo(trusted);
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "10.0.0.0/33", "10.0.0.0/", "10.0.0"})
    void namesAMalformedRange(String range) {
        assertThatThrownBy(() -> new Proxies(range, "auto"))
                .hasMessageContaining("http.trustedProxies: '" + range + "'");
    }
}
