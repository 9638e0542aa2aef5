package dev.wabi.admin.accesslog;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The {@code accessLog.} keys. */
@ObjectClassDefinition(name = "Wabi access log", pid = AccessLogConfig.PID)
public @interface AccessLogConfig {
    String PID = "dev.wabi.accessLog";
    String PREFIX_ = "accessLog.";

    @AttributeDefinition(description = "Write a line for each request")
    boolean enabled() default false;

    @AttributeDefinition(description = "The file, from the base folder")
    String file() default "logs/access.log";

    @AttributeDefinition(description = "The size at which the file is rotated", min = "1024")
    long maxFileBytes() default 104_857_600;

    @AttributeDefinition(description = "How many rotated files are kept", min = "1", max = "1000")
    int keepFiles() default 10;

    @AttributeDefinition(
            description = "Memory for lines that wait for the disk; beyond it they are dropped",
            min = "65536")
    int maxQueuedBytes() default 8_388_608;
}
