package dev.wabi.itests.jsp;

import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Wabi;

/** What the manual promises of pages holds on both lines of Jasper, so their tests run on each. */
enum JasperLine {
    JASPER_6,
    JASPER_9;

    Wabi shared() {
        return this == JASPER_6 ? Wabi.shared() : Wabi.sharedServlet4();
    }

    Launch launch() {
        return this == JASPER_6 ? Wabi.launch() : Wabi.launch().options("--servlet-api", "4.0");
    }

    /** How this line names a place in a page. */
    String at(String page, int line) {
        return this == JASPER_6 ? page + "(" + line + "," : page + " (line: [" + line + "]";
    }
}
