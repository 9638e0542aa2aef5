package dev.wabi.itests.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Wabi;
import org.junit.jupiter.api.Test;

/** The two ways to run a check; what it finds is tested in the deployer. */
class CheckIT {
    private static final Archive FAULTY = Archive.war().webXml("""
            <servlet><servlet-name>a</servlet-name><servlet-class>shop.Absent</servlet-class></servlet>
            <mime-mapping><mime-type>a/b</mime-type><extension>c</extension></mime-mapping>""");
    private static final String[] FAULTS = {
        "web.xml line 2: the class shop.Absent is missing",
        "web.xml line 3: against the 2.4 schema",
        "1 error, 1 warning"
    };

    @Test
    void theLauncherChecksWithoutAServer() {
        Outcome faulty = Wabi.launch().run("check", FAULTY.toFile().toString());
        Outcome sound = Wabi.launch()
                .run("check", Artifacts.get("jolokia-war-1.3.7.war").toString());

        assertThat(faulty.status()).isEqualTo(1);
        assertThat(faulty.output()).contains(FAULTS);
        assertThat(sound.status()).as(sound.output()).isZero();
    }

    @Test
    void theConsoleCommandFailsOnErrors() {
        Outcome faulty = Wabi.shared().exec("web:check '" + FAULTY.toFile() + "'");

        assertThat(faulty.status()).isNotZero();
        assertThat(faulty.output()).contains(FAULTS);
        assertThat(Wabi.shared()
                        .console("web:check '" + Archive.war().webXml("").toFile() + "'"))
                .contains("0 errors, 0 warnings");
    }
}
