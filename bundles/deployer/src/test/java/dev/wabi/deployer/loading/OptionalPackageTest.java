package dev.wabi.deployer.loading;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionalPackageTest {
    @ParameterizedTest
    @CsvSource({
        "1.10,1.9,true",
        "1.9,1.10,false",
        "1,1.0.0,true",
        "1.0,1.0.1,false",
        "2.1-beta,2.1,true",
        "10,1.0,true",
        ",1,false",
        "1,,true"
    })
    void versionsCompareByNumber(String have, String want, boolean satisfies) {
        assertThat(new OptionalPackage("a", have, null, null).satisfies(new OptionalPackage("a", want, null, null)))
                .isEqualTo(satisfies);
        assertThat(new OptionalPackage("a", null, have, null).satisfies(new OptionalPackage("a", null, want, null)))
                .isEqualTo(satisfies);
    }

    @Test
    void aVendorThatIsAskedForMustMatch() {
        OptionalPackage wanted = new OptionalPackage("a", null, null, "com.acme");
        assertThat(new OptionalPackage("a", "1", "1", "com.acme").satisfies(wanted))
                .isTrue();
        assertThat(new OptionalPackage("a", "1", "1", "org.other").satisfies(wanted))
                .isFalse();
    }
}
