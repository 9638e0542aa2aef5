package dev.wabi.deployer.descriptor;

/** A descriptor cannot be deployed. The message gives the line and the cause. */
public final class DescriptorException extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient Finding finding;

    DescriptorException(int line, String reason) {
        this(Finding.error(line, reason));
    }

    DescriptorException(Finding finding) {
        super(finding.toString());
        this.finding = finding;
    }

    public Finding finding() {
        return finding;
    }
}
