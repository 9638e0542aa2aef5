package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wabi.itests.jsp.library.Words;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Wabi;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Pages while heap or file descriptors are short. Each shortage meets a server that has compiled nothing yet. */
class PageShortageIT {
    private static final String CORE = "<%@ taglib prefix='c' uri='http://java.sun.com/jsp/jstl/core' %>";
    private static final int PAGES = 12;

    private static Wabi start(JasperLine line) {
        Archive app = Archive.war().lib(Artifacts.get("jstl-1.2.jar")).servlet(Exhausts.class, "/exhaust");
        String bean = "<% new " + Words.Bean.class.getCanonicalName() + "(); %>";
        for (int page = 0; page < PAGES; page++) {
            // The class loader has had no reason to open the last of these.
            app.lib("more" + page + ".jar", page == PAGES - 1 ? Archive.jar().classes(Words.Bean.class) : Archive.jar())
                    .file(page + ".jsp", CORE + bean + "<c:out value='${1 + 1}'/>");
        }
        return line.launch().javaOptions("-Xmx80m").deploy("app.war", app).start();
    }

    @ParameterizedTest
    @EnumSource(JasperLine.class)
    void aFullHeapFailsNoPageForGood(JasperLine line) {
        try (Wabi wabi = start(line)) {
            assertRecovers(wabi, "heap");
        }
    }

    @Test
    void aLackOfFileDescriptorsFailsNoPageForGood() {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/prlimit")), "prlimit is not installed");
        try (Wabi wabi = start(JasperLine.JASPER_6);
                Child limit = new Child(new ProcessBuilder(
                        "/usr/bin/prlimit",
                        "--nofile=400",
                        "--pid=" + wabi.process().pid()))) {
            assertThat(limit.awaitExit().status()).isZero();
            assertRecovers(wabi, "files");
        }
    }

    private static void assertRecovers(Wabi wabi, String shortage) {
        String failures = wabi.get("/app/exhaust?" + shortage).ok();

        assertThat(Integer.parseInt(failures.substring(failures.lastIndexOf(' ') + 1)))
                .isPositive();
        for (int page = 0; page < PAGES; page++) {
            assertThat(wabi.awaitStatus("/app/" + page + ".jsp", 200).body()).isEqualTo("2");
        }
    }

    @ParameterizedTest
    @EnumSource(JasperLine.class)
    void aWorkerKeepsNoLargeBuffer(JasperLine line) {
        Wabi wabi = line.shared();
        wabi.deploy(
                "/buffers",
                Archive.war()
                        .file("body.jsp", """
                                <% javax.servlet.jsp.tagext.BodyContent body = pageContext.pushBody();
                                body.write(new char[1_000_000]); pageContext.popBody(); request.setAttribute("body", body); %>""")
                        .file("buffer.jsp", "<%@ page buffer='4000kb' %><% request.setAttribute(\"large\", out); %>")
                        .file("next.jsp", "<%= out == request.getAttribute(\"large\") ? \"kept\" : \"dropped\" %>")
                        .file("index.jsp", """
                                <jsp:include page="body.jsp"/>${body.bufferSize} \
                                <jsp:include page="buffer.jsp"/><jsp:include page="next.jsp"/>"""));

        assertThat(wabi.get("/buffers/").ok()).isEqualTo("512 dropped");
    }

    /** Takes all there is, then gives a little more back before each page. */
    public static class Exhausts extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            boolean heap = request.getQueryString().equals("heap");
            Deque<Object> held = new ArrayDeque<>(2000);
            int failures = 0;
            // The way to a page is loaded while there is room.
            include("/absent.jsp", request, response);
            try {
                for (int page = 0; page < PAGES; page++) {
                    take(heap, held);
                    giveBack(heap ? 4 + page * page : page / 2, held);
                    failures += include("/" + page + ".jsp", request, response) ? 0 : 1;
                }
            } finally {
                giveBack(held.size(), held);
            }
            response.getWriter().print(" " + failures);
        }

        private void take(boolean heap, Deque<Object> held) {
            try {
                while (held.size() < 2000) {
                    held.push(heap ? new byte[100_000] : new FileInputStream("/dev/null"));
                }
            } catch (IOException | OutOfMemoryError exhausted) {
                // As intended.
            }
        }

        private void giveBack(int count, Deque<Object> held) throws IOException {
            for (int i = 0; i < count; i++) {
                if (held.poll() instanceof FileInputStream file) {
                    file.close();
                }
            }
        }

        private boolean include(String path, HttpServletRequest request, HttpServletResponse response) {
            try {
                request.getRequestDispatcher(path).include(request, response);
                return true;
            } catch (ServletException | IOException | RuntimeException | Error e) {
                return false;
            }
        }
    }
}
