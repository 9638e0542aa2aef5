package dev.wabi.itests.jsp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Compiled pages as a power cut may leave them. A new date on a page makes Wabi look at its classes as a start does. */
@ParameterizedClass
@EnumSource(JasperLine.class)
class DamagedPagesIT {
    private static final String TAGS = "<%@ taglib prefix='t' tagdir='/WEB-INF/tags' %>";
    private static final String INNER_CLASS = "<%= new Object() { public String toString() { return \"whole\"; } } %>";

    private final Wabi wabi;
    private long date = 1_000_000_000;

    DamagedPagesIT(JasperLine line) {
        wabi = line.shared();
    }

    @Test
    void noDamagedClassOrStampIsUsed() throws IOException {
        Path app = Archive.war()
                .webXml("")
                .file("damaged.jsp", TAGS + INNER_CLASS + " <t:damaged/>")
                .file("WEB-INF/tags/damaged.tag", INNER_CLASS)
                .explodeTo(Project.scratch().resolve("damaged"));
        wabi.deploy("/damaged", app);
        Path page = app.resolve("damaged.jsp");
        assertThat(wabi.get("/damaged/damaged.jsp").ok()).isEqualTo("whole whole");
        List<Path> classes = generated("damaged_.*\\.class");
        List<Path> stamps = generated("damaged_.*\\.stamp");
        assertThat(classes).hasSize(4);
        assertThat(stamps).hasSize(2);

        List<UnaryOperator<String>> damages = List.of(
                content -> "",
                content -> content.substring(0, content.length() / 2),
                content -> content.replace("whole", "wrong"));
        for (Path file : classes) {
            for (UnaryOperator<String> damage : damages) {
                change(file, damage);
                assertThat(reload(page)).as(file.toString()).isEqualTo("whole whole");
            }
        }
        UnaryOperator<String> loseOutputs = content -> content.lines()
                .filter(line -> !line.contains("$") && !line.contains("%24"))
                .collect(Collectors.joining("\n"));
        for (UnaryOperator<String> damage : List.of(damages.get(0), damages.get(1), loseOutputs)) {
            for (Path stamp : stamps) {
                change(stamp, damage);
            }
            for (Path file : classes) {
                change(file, damages.get(2));
            }
            assertThat(reload(page)).isEqualTo("whole whole");
        }
    }

    @Test
    void aTagFileThatIsReachedTwiceOrInACircleCountsForEachUser() throws IOException {
        String step = TAGS + "<%@ attribute name='n' type='java.lang.Long' %>";
        Path app = Archive.war()
                .webXml("")
                .file("both.jsp", TAGS + "<t:leaf/><t:ping n='2'/><t:pong n='0'/>")
                .file("one.jsp", TAGS + "<t:pong n='1'/>")
                .file("WEB-INF/tags/leaf.tag", "a")
                .file("WEB-INF/tags/ping.tag", step + "i<t:leaf/><% if (n > 0) { %><t:pong n='${n - 1}'/><% } %>")
                .file("WEB-INF/tags/pong.tag", step + "o<% if (n > 0) { %><t:ping n='${n - 1}'/><% } %>")
                .explodeTo(Project.scratch().resolve("circle"));
        wabi.deploy("/tag-circle", app);
        assertThat(wabi.get("/tag-circle/both.jsp").ok()).isEqualTo("aiaoiao");
        assertThat(wabi.get("/tag-circle/one.jsp").ok()).isEqualTo("oia");

        Files.writeString(app.resolve("WEB-INF/tags/leaf.tag"), "bb");

        assertThat(wabi.get("/tag-circle/one.jsp").ok()).isEqualTo("oibb");
        assertThat(wabi.get("/tag-circle/both.jsp").ok()).isEqualTo("bbibboibbo");
    }

    private String reload(Path page) throws IOException {
        date += 10_000;
        Files.setLastModifiedTime(page, FileTime.fromMillis(date));
        return wabi.get("/damaged/damaged.jsp").ok();
    }

    private static void change(Path file, UnaryOperator<String> damage) throws IOException {
        Files.writeString(file, damage.apply(Files.readString(file, ISO_8859_1)), ISO_8859_1);
    }

    private List<Path> generated(String name) throws IOException {
        try (Stream<Path> files = Files.walk(wabi.base().resolve("data"))) {
            return files.filter(file -> file.getFileName().toString().matches(name))
                    .toList();
        }
    }
}
