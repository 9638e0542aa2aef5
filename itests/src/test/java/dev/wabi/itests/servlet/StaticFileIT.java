package dev.wabi.itests.servlet;

import static dev.wabi.itests.servlet.Fixtures.tag;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.ServletOutputStream;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.WriteListener;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpServletResponseWrapper;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default servlet. */
class StaticFileIT {
    private static final Wabi WABI = Wabi.shared();
    private static final String DIGITS = "0123456789";

    private static Path folder;

    /** Upper-cases in place, as a careless filter might. */
    public static class Shout extends Trail {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            chain.doFilter(
                    request,
                    request.getParameter("shout") == null
                            ? response
                            : new HttpServletResponseWrapper((HttpServletResponse) response) {
                                @Override
                                public ServletOutputStream getOutputStream() throws IOException {
                                    OutputStream out = super.getOutputStream();
                                    return new ServletOutputStream() {
                                        @Override
                                        public boolean isReady() {
                                            return true;
                                        }

                                        @Override
                                        public void setWriteListener(WriteListener listener) {
                                            throw new IllegalStateException();
                                        }

                                        @Override
                                        public void write(int value) throws IOException {
                                            out.write(value);
                                        }

                                        @Override
                                        public void write(byte[] bytes, int offset, int length) throws IOException {
                                            for (int i = offset; i < offset + length; i++) {
                                                bytes[i] = (byte) Character.toUpperCase(bytes[i]);
                                            }
                                            out.write(bytes, offset, length);
                                        }
                                    };
                                }
                            });
        }
    }

    @BeforeAll
    static void deploy() throws IOException {
        folder = Fixtures.war()
                .filter(Shout.class, "/*")
                .declare(tag("mime-mapping", tag("extension", "own") + tag("mime-type", "text/x-own")))
                .declare(tag("servlet-mapping", tag("servlet-name", "default") + tag("url-pattern", "/raw/*")))
                .file("small.txt", DIGITS)
                .file("large.txt", DIGITS.repeat(50_000))
                .file("quiet.txt", "quiet")
                .file("long-quiet.txt", "quiet".repeat(50_000))
                .file("changing.txt", "one")
                .file("a.own", "")
                .file("a.css", "")
                .file("a.unheard-of", "")
                .file("raw/page.jsp", "source")
                .file("part.jspf", "source")
                .explodeTo(Project.scratch().resolve("files"));
        for (String cached : List.of("small.txt", "quiet.txt", "changing.txt")) {
            Files.setLastModifiedTime(folder.resolve(cached), FileTime.fromMillis(86_400_000));
        }
        WABI.deploy("/files", folder);
    }

    @ParameterizedTest
    @CsvSource({"a.own,text/x-own", "a.css,text/css", "a.unheard-of,"})
    void theTypeComesFromTheExtension(String file, String type) {
        Reply reply = WABI.get("/files/" + file);
        assertThat(reply.ok()).isEmpty();
        assertThat(reply.header("Content-Type")).isEqualTo(type);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "If-None-Match|\"x\", W/ETAG|304",
                "If-None-Match|\"x\"|200",
                "If-Modified-Since|Fri, 02 Jan 1970 00:00:00 GMT|304",
                "If-Modified-Since|Thu, 01 Jan 1970 00:00:00 GMT|200",
                "If-Modified-Since|yesterday|200",
                "If-Match|ETAG|200",
                "If-Match|W/ETAG|412",
                "If-Unmodified-Since|Thu, 01 Jan 1970 00:00:00 GMT|412"
            })
    void conditionsAreHonoured(String header, String value, int status) {
        String etag = WABI.get("/files/small.txt").header("ETag");
        assertThat(WABI.get("/files/small.txt", header, value.replace("ETAG", etag))
                        .status())
                .isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({"small.txt,10", "large.txt,500000"})
    void rangesAreHonoured(String file, int size) {
        String target = "/files/" + file;
        Reply part = WABI.get(
                target, "Range", "bytes=2-4", "If-Range", WABI.get(target).header("ETag"));
        assertThat(part.status() + " " + part.header("Content-Range") + " " + part.body())
                .isEqualTo("206 bytes 2-4/" + size + " 234");
        assertThat(WABI.get(target, "Range", "bytes=2-4", "If-Range", "\"old\"").ok())
                .hasSize(size);
        Reply beyond = WABI.get(target, "Range", "bytes=" + size + "-");
        assertThat(beyond.status() + " " + beyond.header("Content-Range")).isEqualTo("416 bytes */" + size);
        Reply parts = WABI.get(target, "Range", "bytes=0-1,-2");
        assertThat(parts.header("Content-Type")).startsWith("multipart/byteranges; boundary=");
        assertThat(parts.body())
                .containsSubsequence("bytes 0-1/" + size + "\r\n\r\n01\r\n", "\r\n\r\n89\r\n--", "--\r\n");
    }

    @ParameterizedTest
    @CsvSource({"small.txt,10", "large.txt,500000"})
    void headGivesTheLengthAndNoBody(String file, String size) {
        try (RawClient client = WABI.connect()) {
            assertThat(client.send("HEAD /files/" + file + " HTTP/1.1\r\nHost: a\r\n\r\n")
                            .readHead()
                            .header("Content-Length"))
                    .isEqualTo(size);
            assertThat(client.get("/files/small.txt").ok()).isEqualTo(DIGITS);
        }
    }

    @Test
    void aFilterSeesTheBytesAndCannotSpoilTheCache() {
        assertThat(WABI.get("/files/quiet.txt?shout").ok()).isEqualTo("QUIET");
        assertThat(WABI.get("/files/quiet.txt").ok()).isEqualTo("quiet");
        assertThat(WABI.get("/files/long-quiet.txt?shout").ok()).isEqualTo("QUIET".repeat(50_000));
    }

    @Test
    void aChangedFileShowsAtOnce() throws IOException {
        assertThat(WABI.get("/files/changing.txt").ok()).isEqualTo("one");
        Files.writeString(folder.resolve("changing.txt"), "two");
        assertThat(WABI.get("/files/changing.txt").ok()).isEqualTo("two");
        Files.delete(folder.resolve("changing.txt"));
        assertThat(WABI.get("/files/changing.txt").status()).isEqualTo(404);
    }

    @Test
    void sourcesLinksAndFoldersAreNotServed() throws IOException {
        Files.createSymbolicLink(folder.resolve("link.xml"), folder.resolve("WEB-INF/web.xml"));
        for (String path : List.of(
                "raw/page.jsp",
                "raw/page.jsp/",
                "part.jspf",
                "link.xml",
                "small.txt/",
                "small.txt/x",
                "raw/",
                "x".repeat(300))) {
            assertThat(WABI.get("/files/" + path).status()).as(path).isEqualTo(404);
        }
    }

    @Test
    void filesCannotBeChanged() {
        assertThat(WABI.visitor().send("PUT", "/files/small.txt", new byte[1]).status())
                .isEqualTo(405);
        assertThat(WABI.visitor().send("DELETE", "/files/small.txt", null).header("Allow"))
                .contains("GET");
        assertThat(WABI.visitor().post("/files/small.txt", "a=1").ok()).isEqualTo(DIGITS);
    }
}
