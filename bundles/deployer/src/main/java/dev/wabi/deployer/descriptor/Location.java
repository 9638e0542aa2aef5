package dev.wabi.deployer.descriptor;

/**
 * Where something is declared.
 *
 * @param file a descriptor, or an annotation with its class
 * @param line 0 for the whole file
 */
public record Location(String file, int line) {
    public static final String WEB_XML = "web.xml";

    /** The short form that the console shows. */
    public String origin() {
        return line > 0 ? file + ":" + line : file;
    }

    /** 0 if it lies elsewhere. */
    public int lineInWebXml() {
        return file.equals(WEB_XML) ? line : 0;
    }

    /** For a sentence about another place, whose file need not be named twice. */
    String seenFrom(Location other) {
        return file.equals(other.file) && line > 0 ? "on line " + line : "in " + this;
    }

    @Override
    public String toString() {
        return line > 0 ? file + " line " + line : file;
    }
}
