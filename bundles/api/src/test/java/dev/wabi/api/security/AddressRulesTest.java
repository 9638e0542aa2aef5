package dev.wabi.api.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.wabi.api.config.AppSettings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressRulesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "allow~10.0.0.0/8, ::1~0:0:0:0:0:0:0:1~true",
                "allow~0.0.0.0/0~::1~false",
                "allow~::ffff:10.0.0.0/104~10.9.9.9~true",
                "allow~10.1.2.3;8080~10.1.2.3~true",
                "allow~10.1.2.3;8443~10.1.2.3~false",
                "deny~10.1.2.3~10.1.2.3~false",
                "deny~10.1.2.3~10.1.2.30~true",
                "allowPattern~10\\.1\\.2\\.3~10.1.2.30~false",
                "allowPattern~10\\..*0~10.1.2.3~false",
                "allowPattern~127\\..*|.*;8080~10.1.2.3~true",
                "denyPattern~10\\.1\\.2\\.3|.*;8443~10.1.2.3~false"
            })
    void aClientOnPort8080(String key, String value, String client, boolean admitted) throws UnknownHostException {
        assertThat(rules(key, value).admits(InetAddress.getByName(client), 8080))
                .isEqualTo(admitted);
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "10.1", "010.0.0.1", "10.0.0.0/33", "1::2::3", "::1 ::2", "10.0.0.1;10.0.0.2"})
    void whatIsNoRangeIsRefused(String value) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> rules("deny", value))
                .withMessageContaining("addresses.deny");
    }

    @Test
    void onlyABitOfThePrefixTakesAnAddressOutOfItsRange() throws UnknownHostException {
        Random random = new Random(4);
        for (int round = 0; round < 2000; round++) {
            byte[] address = new byte[round % 2 == 0 ? 4 : 16];
            random.nextBytes(address);
            int prefix = random.nextInt(address.length * 8 + 1);
            AddressRules rules =
                    rules("allow", InetAddress.getByAddress(address).getHostAddress() + "/" + prefix);
            int bit = random.nextInt(address.length * 8);
            address[bit / 8] ^= (byte) (0x80 >> bit % 8);

            assertThat(rules.admits(InetAddress.getByAddress(address), 80)).isEqualTo(bit >= prefix);
        }
    }

    private static AddressRules rules(String key, String value) {
        return new AddressRules(new AppSettings(Map.of(AddressRules.PREFIX + key, value)));
    }
}
