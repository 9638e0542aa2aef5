package dev.wabi.api.descriptor;

final class Origins {
    private Origins() {}

    /** The origin of what stands on a line of web.xml, or on none. */
    static String ofLine(int line) {
        return line > 0 ? "web.xml:" + line : "container";
    }
}
