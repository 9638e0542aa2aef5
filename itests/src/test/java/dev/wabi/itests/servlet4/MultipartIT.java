package dev.wabi.itests.servlet4;

import static dev.wabi.itests.servlet.Fixtures.servlet;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static dev.wabi.itests.servlet4.Transcript.attempt;
import static dev.wabi.itests.servlet4.Transcript.outcome;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.servlet.Cases;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.annotation.MultipartConfig;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.Part;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Uploads (Servlet 4.0, 3.2). */
class MultipartIT {
    private static final Wabi WABI = Wabi.sharedServlet4();
    private static final String TYPE = "multipart/form-data; boundary=edge";
    private static final String END = "--edge--\r\n";

    public static class Plain extends Cases {
        public Object describe(HttpServletRequest request, HttpServletResponse response) throws Exception {
            request.setCharacterEncoding("UTF-8");
            StringBuilder text = new StringBuilder();
            for (Part part : request.getParts()) {
                text.append(part.getName() + " " + part.getSubmittedFileName() + " " + part.getContentType() + " "
                        + part.getSize() + " " + part.getHeaderNames() + " " + part.getHeaders("X-NOTE") + "\n");
            }
            return text + "absent=" + request.getPart("absent") + " " + parameters(request, response);
        }

        public Object parameters(HttpServletRequest request, HttpServletResponse response) {
            return request.getParameterMap().entrySet().stream()
                    .map(each -> each.getKey() + "=" + List.of(each.getValue()))
                    .toList();
        }

        public Object tolerant(HttpServletRequest request, HttpServletResponse response) {
            return parameters(request, response) + " "
                    + outcome(() -> request.getParts().size()) + " " + outcome(() -> request.getPart("a") != null);
        }

        public Object unread(HttpServletRequest request, HttpServletResponse response) throws IOException {
            return parameters(request, response) + " "
                    + request.getInputStream().readAllBytes().length;
        }

        public Object digest(HttpServletRequest request, HttpServletResponse response) throws Exception {
            try (InputStream in = request.getPart("file").getInputStream()) {
                return Arrays.hashCode(in.readAllBytes()) + " " + temporary(request, response);
            }
        }

        public Object save(HttpServletRequest request, HttpServletResponse response) throws Exception {
            Part part = request.getPart("file");
            part.write("saved.bin");
            return attempt(part::delete) + " " + Files.size(folder().resolve("saved.bin"));
        }

        public Object fail(HttpServletRequest request, HttpServletResponse response) throws Exception {
            throw new ServletException("after " + request.getParts().size() + " parts");
        }

        public Object later(HttpServletRequest request, HttpServletResponse response) throws Exception {
            request.getParts();
            request.startAsync().dispatch("/large/digest");
            return null;
        }

        public Object where(HttpServletRequest request, HttpServletResponse response) {
            return folder();
        }

        public Object temporary(HttpServletRequest request, HttpServletResponse response) throws IOException {
            try (Stream<Path> files = Files.list(folder())) {
                return files.filter(file -> file.toString().endsWith(".tmp")).count();
            }
        }

        private Path folder() {
            return ((File) getServletContext().getAttribute(ServletContext.TEMPDIR)).toPath();
        }
    }

    @MultipartConfig(maxFileSize = 1000, maxRequestSize = 5000, fileSizeThreshold = 100)
    public static class Limited extends Plain {}

    @BeforeAll
    static void deploy() {
        WABI.deploy(
                "/multipart",
                Servlet4Apps.war()
                        .classes(Cases.class)
                        .servlet(Plain.class, "/plain/*")
                        .servlet(Limited.class, "/limited/*")
                        .declare(servlet(
                                "large",
                                Limited.class,
                                tag("async-supported", true) + tag("multipart-config", ""),
                                "/large/*"))
                        .declare(servlet(
                                "lost", Plain.class, tag("multipart-config", tag("location", "absent")), "/lost/*")));
    }

    private static String field(String name, String value) {
        return "--edge\r\nContent-Disposition: form-data; name=\"" + name + "\"\r\n\r\n" + value + "\r\n";
    }

    private static String file(String parameter, String content) {
        return "--edge\r\nContent-Disposition: form-data; name=\"file\"; " + parameter + "\r\n\r\n" + content + "\r\n";
    }

    private static String file(int size) {
        return file("filename=\"f.bin\"", "x".repeat(size));
    }

    private static Reply post(String path, String body) {
        return WABI.visitor().send("POST", "/multipart" + path, body.getBytes(UTF_8), "Content-Type", TYPE);
    }

    private static void awaitNoTemporaryFiles() {
        Project.eventually(
                () -> assertThat(WABI.get("/multipart/plain/temporary").ok()).isEqualTo("0"));
    }

    @Test
    void partsHaveTheirHeadersAndFieldsAreParametersAfterTheQuerys() {
        String body = "preamble\r\n" + field("a", "grün") + field("a", "")
                + file(
                        "filename=\"Übung \\\"1\\\".txt\"\r\nContent-Type: text/plain\r\nX-Note: 1\r\nx-note: 2",
                        "one\r\n--two")
                + file("filename=\"\"", "") + file("filename*=UTF-8''%E2%82%AC.txt", "x") + END;
        assertThat(post("/limited/describe?a=query", body).ok()).isEqualTo("""
                a null null 5 [content-disposition] []
                a null null 0 [content-disposition] []
                file Übung "1".txt text/plain 10 [content-disposition, content-type, x-note] [1, 2]
                file  null 0 [content-disposition] []
                file €.txt null 1 [content-disposition] []
                absent=null [a=[query, grün, ]]""");
    }

    @Test
    void aServletWithoutConfigurationKeepsItsBody() {
        String body = field("a", "1") + END;
        assertThat(post("/plain/unread", body).ok()).isEqualTo("[] " + body.length());
        assertThat(post("/plain/tolerant", body).ok()).isEqualTo("[] IllegalStateException IllegalStateException");
    }

    @Test
    void eachFaultHasItsExceptionAndLeavesOnlyTheQuery() {
        String start = field("a", "1");
        String tooLarge = "[q=[1]] IllegalStateException IllegalStateException";
        assertThat(post("/limited/tolerant?q=1", start + file(1000) + END).ok()).isEqualTo("[q=[1], a=[1]] 2 true");
        assertThat(post("/limited/tolerant?q=1", start + file(1001) + END).ok()).isEqualTo(tooLarge);
        assertThat(post("/limited/tolerant?q=1", start + file(900).repeat(6) + END)
                        .ok())
                .isEqualTo(tooLarge);
        assertThat(post("/limited/tolerant?q=1", start + file(500)).ok()).isEqualTo("[q=[1]] IOException IOException");
        assertThat(post("/lost/tolerant", start + END).ok()).isEqualTo("[] IOException IOException");
        assertThat(WABI.visitor().post("/multipart/limited/tolerant", "a=1").ok())
                .isEqualTo("[a=[1]] ServletException ServletException");
        awaitNoTemporaryFiles();
    }

    @Test
    void aFaultThatTheAppLetsPassIsTheClients() {
        Map<String, String> refusals = Map.of(
                "more than 1000 parts", field("a", "1").repeat(1001),
                "headers exceeds 4096 bytes", file("filename=\"" + "n".repeat(5000) + "\"", ""),
                "fields exceeds 2097152 bytes", field("a", "x".repeat(1 << 20)).repeat(2));
        refusals.forEach((reason, body) -> {
            Reply reply = post("/large/describe", body + END);
            assertThat(reply.status()).isEqualTo(413);
            assertThat(reply.body()).contains(reason);
        });
        assertThat(post("/large/describe", file(500)).status()).isEqualTo(400);
        assertThat(post("/large/describe", file("filename=\"a\0.jsp\"", "") + END)
                        .status())
                .isEqualTo(400);
        assertThat(WABI.visitor()
                        .send("POST", "/multipart/large/describe", new byte[9], "Content-Type", "multipart/form-data")
                        .status())
                .isEqualTo(400);
    }

    @Test
    void aPartPastTheThresholdLiesOnDiskUntilItsRequestEnds() {
        awaitNoTemporaryFiles();
        assertThat(post("/limited/digest", file(100) + END).ok()).endsWith(" 0");
        byte[] content = new byte[3_000_000];
        new Random(1).nextBytes(content);
        byte[] body = (file("filename=\"f\"", new String(content, ISO_8859_1)) + END).getBytes(ISO_8859_1);
        for (String path : List.of("digest", "later")) {
            assertThat(WABI.visitor()
                            .send("PUT", "/multipart/large/" + path, body, "Content-Type", TYPE)
                            .ok())
                    .isEqualTo(Arrays.hashCode(content) + " 1");
            awaitNoTemporaryFiles();
        }
        assertThat(post("/large/fail", file(500) + END).status()).isEqualTo(500);
        awaitNoTemporaryFiles();
    }

    @Test
    void aClientThatBreaksOffLeavesNoFile() throws IOException {
        try (Socket client = new Socket(InetAddress.getLoopbackAddress(), WABI.port())) {
            client.getOutputStream()
                    .write(("POST /multipart/large/digest HTTP/1.1\r\nHost: localhost\r\nContent-Type: " + TYPE
                                    + "\r\nContent-Length: 900000\r\n\r\n" + file(100) + file(50_000))
                            .getBytes(UTF_8));
            Project.eventually(() ->
                    assertThat(WABI.get("/multipart/plain/temporary").ok()).isEqualTo("2"));
        }
        awaitNoTemporaryFiles();
    }

    @Test
    void tomcatsSettingGivesEveryServletItsParts() {
        WABI.deploy(
                "/multipart-casual",
                Servlet4Apps.war()
                        .classes(Cases.class)
                        .servlet(Plain.class, "/*")
                        .file("META-INF/context.xml", "<Context allowCasualMultipartParsing='true'/>"));
        assertThat(post("-casual/tolerant", field("a", "1") + END).ok()).isEqualTo("[a=[1]] 1 true");
    }

    @Test
    void whatACrashHasLeftIsGoneAtTheNextStartAndTheAnnotationOutlastsMetadataComplete() {
        WABI.deploy(
                "/multipart-again",
                Servlet4Apps.metadataCompleteWar()
                        .classes(Cases.class, Plain.class)
                        .servlet(Limited.class, "/*"));
        assertThat(post("-again/tolerant", field("a", "1") + END).ok()).isEqualTo("[a=[1]] 1 true");
        Path folder = Path.of(WABI.get("/multipart-again/where").ok());
        Path leftover = Project.write(folder.resolve("wabi-upload-0-1.tmp"), new byte[1]);
        Path own = Project.write(folder.resolve("own.tmp"), new byte[1]);
        WABI.console("web:reload /multipart-again");
        assertThat(leftover).doesNotExist();
        assertThat(own).exists();
    }

    @Test
    void aWrittenFileIsTheApps() {
        assertThat(post("/limited/save", file(500) + END).ok()).isEqualTo("done 500");
        assertThat(post("/limited/save", file(50) + END).ok()).isEqualTo("done 50");
    }
}
