package dev.wabi.deployer.descriptor;

/** A web.xml cannot be deployed. The message gives the line and the cause. */
public final class DescriptorException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int line;
    private final String reason;

    DescriptorException(int line, String reason) {
        super(Finding.error(line, reason).toString());
        this.line = line;
        this.reason = reason;
    }

    public Finding finding() {
        return Finding.error(line, reason);
    }
}
