package dev.wabi.launcher.log;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The log's settings. The launcher reads them itself, before there is a framework. */
@ObjectClassDefinition(pid = LogConfig.PID)
public @interface LogConfig {
    String PREFIX_ = "log.";
    String PID = "dev.wabi.log";
    long FILE_BYTES = 10 << 20;
    int FILES = 10;

    @AttributeDefinition(description = "The least level that is logged")
    LogLevel level() default LogLevel.INFO;

    @AttributeDefinition(description = "Lines for people, or one JSON object a line")
    LogFormat format() default LogFormat.TEXT;

    @AttributeDefinition(description = "Loggers, by name or package, that log from DEBUG up whatever log.level says")
    String[] debug() default {};

    @AttributeDefinition(description = "Loggers, by name or package, that log errors only")
    String[] quiet() default {};

    @AttributeDefinition(description = "The size at which logs/wabi.log is rotated", min = "1024")
    long fileBytes() default FILE_BYTES;

    @AttributeDefinition(description = "How many rotated logs are kept", min = "1", max = "1000")
    int files() default FILES;
}
