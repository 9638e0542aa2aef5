package dev.wabi.deployer.descriptor;

/** Something that is wrong with a descriptor. */
public record Finding(boolean isError, Location location, String text) {
    /** @param line of web.xml, or 0 */
    public static Finding error(int line, String text) {
        return new Finding(true, new Location(Location.WEB_XML, line), text);
    }

    /** @param line of web.xml, or 0 */
    public static Finding warning(int line, String text) {
        return new Finding(false, new Location(Location.WEB_XML, line), text);
    }

    public int line() {
        return location.line();
    }

    public Finding in(String file) {
        return new Finding(isError, new Location(file, line()), text);
    }

    @Override
    public String toString() {
        return (location + ": " + text).replaceAll("\\p{Cntrl}+", " ");
    }
}
