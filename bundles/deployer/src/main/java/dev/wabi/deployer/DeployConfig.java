package dev.wabi.deployer;

import dev.wabi.deployer.descriptor.DescriptorReader;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The {@code deploy.} settings. */
@ObjectClassDefinition(name = "Wabi deployer")
public @interface DeployConfig {
    String PREFIX_ = "deploy.";

    @AttributeDefinition(description = "How long an app may take to start", min = "1")
    int startSeconds() default 180;

    @AttributeDefinition(description = "How long a version that is to stop may finish its requests", min = "0")
    int drainSeconds() default 30;

    @AttributeDefinition(description = "How long an app's own clean-up may take", min = "1")
    int stopSeconds() default 30;

    @AttributeDefinition(
            description = "How long a path waits for a bundle that was stopped for an update or a refresh",
            min = "1")
    int reserveSeconds() default 30;

    @AttributeDefinition(
            description = "How long the update of a plugin or a library waits for requests, and again for an init",
            min = "1")
    int updateSeconds() default 10;

    @AttributeDefinition(
            description = "How long a version that was swapped in can be rolled back; 0 for never",
            min = "0")
    int probationSeconds() default 60;

    @AttributeDefinition(description = "The fewest answers of 500 that can cause a rollback", min = "1")
    int probationFailures() default 5;

    @AttributeDefinition(description = "How long a new version may take to answer its probePath well", min = "0")
    int probeSeconds() default 5;

    @AttributeDefinition(
            description = "How often the deploy folder and exploded apps are checked for changes",
            min = "50")
    int pollMillis() default 1000;

    @AttributeDefinition(description = "Whether an exploded app is swapped when its classes, jars or web.xml change")
    boolean reload() default true;

    @AttributeDefinition(description = "The most that an archive may unpack to", min = "1")
    long maxUnpackedBytes() default 1L << 30;

    @AttributeDefinition(description = "The most entries that an archive may have", min = "1")
    int maxEntries() default 100_000;

    @AttributeDefinition(description = "The largest web.xml", min = "1")
    int maxDescriptorBytes() default DescriptorReader.DEFAULT_MAX_BYTES;

    @AttributeDefinition(description = "The deepest nesting of elements in web.xml", min = "1")
    int maxDescriptorDepth() default DescriptorReader.DEFAULT_MAX_DEPTH;
}
