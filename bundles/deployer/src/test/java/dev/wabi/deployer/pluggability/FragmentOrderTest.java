package dev.wabi.deployer.pluggability;

import static dev.wabi.deployer.descriptor.ParsedDescriptor.OTHERS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.deployer.pluggability.FragmentOrder.ImpossibleException;
import dev.wabi.deployer.pluggability.FragmentOrder.Jar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FragmentOrderTest {
    @Test
    void ordersTheExamplesOfTheSpecification() throws ImpossibleException {
        assertThat(relative("A::*C", "B:*:", "C::*", "D::", "E::", "F:*B:")).isEqualTo("FBDECA");
        assertThat(relative("x:C:*", "B:*:", "C::", "D::*", "E:*:", "F::")).isEqualTo("BEFxCD");
        assertThat(relative("A::B", "B::", "C:*:", "D::")).isEqualTo("CBAD");
    }

    @Test
    void namesOnlyTheJarsOfACircle() {
        assertThatThrownBy(() -> relative("A::B", "B::C", "C::B", "D::"))
                .hasMessage("the fragments of B and C ask for a circular order");
        assertThatThrownBy(() -> relative("A:*:*")).hasMessageContaining("both before and after the others");
        assertThatThrownBy(() -> relative("A::", "A::")).hasMessageContaining("are both named 'A'");
    }

    @Test
    void anAbsoluteOrderLeavesOutWhatItDoesNotAdmit() {
        List<Jar> jars = List.of(jar("A:B:"), new Jar("x", "", List.of(), List.of()), jar("B::"), jar("C::"));
        assertThat(text(FragmentOrder.absolute(jars, List.of("C", "missing", "B", "A", "C"))))
                .isEqualTo("CBA");
        assertThat(text(FragmentOrder.absolute(jars, List.of("B", OTHERS, "A"))))
                .isEqualTo("BxCA");
        assertThat(FragmentOrder.absolute(jars, List.of(""))).isEmpty();
    }

    /** The wishes are drawn from a hidden order, so that they can all be met. */
    @Test
    void meetsEveryWishThatCanBeMet() throws ImpossibleException {
        Random random = new Random(822);
        for (int round = 0; round < 2000; round++) {
            int count = 1 + random.nextInt(9);
            int firstMiddle = random.nextInt(count + 1);
            int firstLast = firstMiddle + random.nextInt(count + 1 - firstMiddle);
            List<Jar> jars = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                jars.add(new Jar(
                        "" + i,
                        "" + i,
                        wishes(random, i + 1, count, i < firstMiddle),
                        wishes(random, 0, i, i >= firstLast)));
            }
            Collections.shuffle(jars, random);
            List<Jar> ordered = FragmentOrder.relative(jars);
            assertThat(ordered).containsExactlyInAnyOrderElementsOf(jars);
            for (int early = 0; early < count; early++) {
                for (int late = early + 1; late < count; late++) {
                    assertThat(mustPrecede(ordered.get(late), ordered.get(early)))
                            .as("%s gives %s", jars, text(ordered))
                            .isFalse();
                }
            }
            assertThat(ordered.stream().filter(jar -> isUnbound(jar, jars)))
                    .containsExactlyElementsOf(
                            jars.stream().filter(jar -> isUnbound(jar, jars)).toList());
        }
    }

    @Test
    void refusesEveryCircle() {
        Random random = new Random(823);
        for (int round = 0; round < 500; round++) {
            int length = 1 + random.nextInt(6);
            List<Jar> jars = new ArrayList<>();
            for (int i = 0; i < length + 3; i++) {
                List<String> next = List.of("" + (i + 1) % length);
                jars.add(new Jar("" + i, "" + i, next, wishes(random, 0, i, false)));
            }
            Collections.shuffle(jars, random);
            assertThatThrownBy(() -> FragmentOrder.relative(jars)).hasMessageContaining("circular");
        }
    }

    private static boolean mustPrecede(Jar one, Jar other) {
        return one.before().contains(other.name())
                || other.after().contains(one.name())
                || (one.before().contains(OTHERS) && !other.before().contains(OTHERS))
                || (other.after().contains(OTHERS) && !one.after().contains(OTHERS));
    }

    private static boolean isUnbound(Jar jar, List<Jar> all) {
        return !jar.hasOrdering()
                && all.stream().noneMatch(other -> other.before().contains(jar.name()));
    }

    private static List<String> wishes(Random random, int from, int to, boolean others) {
        return Stream.concat(
                        IntStream.range(from, to)
                                .filter(i -> random.nextInt(4) == 0)
                                .mapToObj(String::valueOf),
                        others ? Stream.of(OTHERS) : Stream.empty())
                .toList();
    }

    /** @param spelling NAME:BEFORE:AFTER, with one letter for a name and a star for the others */
    private static Jar jar(String spelling) {
        String[] parts = spelling.split(":", -1);
        return new Jar(parts[0], parts[0], names(parts[1]), names(parts[2]));
    }

    private static List<String> names(String letters) {
        return letters.chars()
                .mapToObj(letter -> letter == '*' ? OTHERS : Character.toString(letter))
                .toList();
    }

    private static String relative(String... jars) throws ImpossibleException {
        return text(FragmentOrder.relative(
                Stream.of(jars).map(FragmentOrderTest::jar).toList()));
    }

    private static String text(List<Jar> jars) {
        return jars.stream().map(Jar::source).collect(Collectors.joining());
    }
}
