package dev.wabi.deployer.descriptor;

/**
 * Something that is wrong with a web.xml.
 *
 * @param line 0 if it is about the whole file
 */
public record Finding(boolean isError, int line, String text) {
    public static Finding error(int line, String text) {
        return new Finding(true, line, text);
    }

    public static Finding warning(int line, String text) {
        return new Finding(false, line, text);
    }

    @Override
    public String toString() {
        return (line > 0 ? "web.xml line " + line : "web.xml") + ": " + text.replaceAll("\\p{Cntrl}+", " ");
    }
}
