package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Text is collected before it is encoded, and an app must not be able to tell. */
class WriterIT {
    private static final Wabi WABI = Wabi.shared();

    /** Prints the pieces of a seed, and checks after each that the response is committed when the bytes say so. */
    public static class Page extends HttpServlet {
        static List<String> pieces(long seed) {
            Random random = new Random(seed);
            int[] foreign = "\u00e9\u00ff\u0436\u8868\ud83d\ude00".codePoints().toArray();
            int rarity = new int[] {1, 5, 200, 100_000}[random.nextInt(4)];
            StringBuilder text = new StringBuilder();
            for (int left = random.nextInt(random.nextBoolean() ? 10_000 : 80_000); left > 0; left--) {
                text.appendCodePoint(
                        random.nextInt(rarity) == 0 ? foreign[random.nextInt(foreign.length)] : random.nextInt(128));
            }
            Stream.Builder<String> pieces = Stream.builder();
            for (int at = 0; at < text.length(); ) {
                int end = Math.min(text.length(), at + random.nextInt(random.nextInt(200) == 0 ? 5000 : 30));
                pieces.add(text.substring(at, end));
                at = end;
            }
            return pieces.build().toList();
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            long seed = Long.parseLong(request.getParameter("seed"));
            Charset charset = Charset.forName(request.getParameter("charset"));
            Random random = new Random(seed);
            response.setContentType("text/plain;charset=" + charset);
            PrintWriter out = response.getWriter();
            for (int i = random.nextInt(200); i > 0; i--) {
                out.print("to be dropped");
            }
            response.resetBuffer();
            long bytes = 0;
            String half = "";
            for (String piece : pieces(seed)) {
                print(piece, out, random);
                String whole = half + piece;
                half = whole.endsWith("\ud83d") ? "\ud83d" : "";
                bytes += whole.substring(0, whole.length() - half.length()).getBytes(charset).length;
                if (response.isCommitted() != bytes > response.getBufferSize()) {
                    out.print("committed is wrong after " + bytes + " bytes");
                }
                if (response.isCommitted() && random.nextInt(1000) == 0) {
                    response.flushBuffer();
                }
            }
        }

        private static void print(String piece, PrintWriter out, Random random) {
            switch (random.nextInt(40)) {
                case 0 -> out.write(piece.toCharArray());
                case 1 -> piece.chars().forEach(out::write);
                case 2 -> out.write("<" + piece + ">", 1, piece.length());
                default -> out.print(piece);
            }
        }
    }

    /** Ends its response in the way that the query names, after 1,000 bytes in small pieces, and prints on. */
    public static class Ends extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            PrintWriter out = response.getWriter();
            IntStream.range(0, 100).forEach(i -> out.print("0123456789"));
            switch (request.getQueryString()) {
                case "length" -> response.setContentLength(1004);
                case "header" -> response.setHeader("Content-Length", "1004");
                case "redirect" -> response.sendRedirect("/away");
                default -> out.close();
            }
            out.print("more");
            response.setHeader("X-Late", "yes");
            out.print("too late");
        }
    }

    public static class Threads extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            PrintWriter out = response.getWriter();
            List<Thread> threads = Stream.generate(() -> new Thread(() -> writeAndFlush(out)))
                    .limit(4)
                    .toList();
            threads.forEach(Thread::start);
            IntStream.range(0, 200_000).forEach(i -> out.println("line " + i));
            try {
                for (Thread thread : threads) {
                    thread.join();
                }
            } catch (InterruptedException e) {
                throw new IOException(e);
            }
        }

        private static void writeAndFlush(PrintWriter out) {
            for (int i = 0; i < 500; i++) {
                out.println("other " + i);
                LockSupport.parkNanos(1000);
                out.flush();
            }
        }
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/writer",
                Archive.war()
                        .servlet(Page.class, "/page")
                        .servlet(Ends.class, "/ends")
                        .servlet(Threads.class, "/threads"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "ISO-8859-1", "GB18030"})
    void randomPiecesArriveWholeAndCommitAtTheRightByte(String charset) {
        for (long seed : new Random(1).longs(60).toArray()) {
            assertThat(WABI.get("/writer/page?charset=" + charset + "&seed=" + seed)
                            .bytes())
                    .as("seed %d", seed)
                    .isEqualTo(String.join("", Page.pieces(seed)).getBytes(Charset.forName(charset)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"length", "header", "redirect", "close"})
    void nothingFollowsTheEnd(String end) {
        Reply reply = WABI.get("/writer/ends?" + end);
        String start = "0123456789".repeat(100);
        assertThat(reply.body()).isEqualTo(end.equals("redirect") ? "" : end.equals("close") ? start : start + "more");
        assertThat(reply.header("X-Late")).isNull();
    }

    @Test
    void theLinesOfSeveralThreadsStayWhole() {
        List<String> lines = WABI.get("/writer/threads").ok().lines().toList();
        assertThat(lines.stream().filter(line -> line.matches("other \\d+"))).hasSize(2000);
        assertThat(lines.stream().filter(line -> !line.startsWith("other")).toList())
                .isEqualTo(
                        IntStream.range(0, 200_000).mapToObj(i -> "line " + i).toList());
    }
}
